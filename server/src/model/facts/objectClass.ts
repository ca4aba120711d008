import { MODULES } from '../../reference/modules';
import { keep, type Fact } from './fact';
import type { Value } from './value';

/** The class of an object. */
export const objectClass: Fact<string> = {
  joinUntouched: keep,
  item: keep,
  returned: keep,
  shared: keep,
  exported: keep,
};

/** Whether a value is an object that is its path in a string. */
export const isPathObject = (value: Value): boolean => MODULES.get(value.get(objectClass) ?? '')?.isPath === true;
