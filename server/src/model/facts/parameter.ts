import type { Fact } from './fact';

/** Which argument of the current sub a value is. */
export const parameter: Fact<number> = { join: (a, b, isSameValue) => (isSameValue && a === b ? a : undefined) };
