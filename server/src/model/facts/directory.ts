import type { Node } from '../../syntax/tree';
import { always, keep, type Fact } from './fact';
import type { Value } from './value';

/** Why a value names a directory. */
export const directory: Fact<Node> = {
  join: keep,
  item: keep,
  returned: keep,
  shared: keep,
  matters: always,
  abroad: (node, carrier) => carrier.node(node, 'directory'),
};

export const WORKING_DIRECTORY_KEY = '\0cwd\0';

export function isWorkingDirectory(value: Value): boolean {
  return value.key === WORKING_DIRECTORY_KEY || /^\.\/*$/.test(value.text ?? '');
}
