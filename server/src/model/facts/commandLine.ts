import type { Node } from '../../syntax/tree';
import { keep, type Fact } from './fact';
import { ABSENT, lineEnd } from './lineEnd';
import { origin } from './origin';
import type { Value } from './value';

/** A value is a word of the command line as the user gave it, and so may well be a relative path. */
export const isFromCommandLine: Fact<true> = { join: keep, item: keep, returned: keep, shared: keep, exported: keep };

export function fromCommandLine(fresh: Value, where: Node): Value {
  return fresh.set(origin, where).set(lineEnd, ABSENT).set(isFromCommandLine, true);
}
