import type { Fact } from './fact';
import type { Value } from './value';

/** Elements that were assigned, by their key. */
export const fields: Fact<ReadonlyMap<string, Value>> = {};
