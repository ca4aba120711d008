// What a number means as the argument of a file function. Hover and inlay hints share this.
import type { Model } from '../model/model';
import type { Argument } from '../model/queries/calls';
import { misreadMode } from '../model/queries/permissions';
import { constantsFor, type Constant } from '../reference/constants';

export function permissionsIn(model: Model, argument: Argument): { actual: number; meant?: number } | undefined {
  if (argument.parameter !== 'PERMISSIONS' && argument.parameter !== 'MASK') return undefined;
  const { number, text = '' } = argument.value;
  const actual = number ?? (/^\d+$/.test(text) ? Number(text) : NaN);
  return misreadMode(model, argument) ?? (Number.isInteger(actual) && actual >= 0 ? { actual } : undefined);
}

export function constantsIn({ parameter, value: { number } }: Argument): Constant[] | undefined {
  const isNamed = parameter === 'FLAGS' || parameter === 'OPERATION' || parameter === 'WHENCE';
  return isNamed && number !== undefined ? constantsFor(parameter, number) : undefined;
}
