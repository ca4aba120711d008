import type { Fact } from './fact';

/** The text that a condition has shown a value to equal. The value is no constant for that: a fix must not take it for one. */
export const equalTo: Fact<string> = {};
