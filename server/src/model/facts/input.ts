// How a value hangs on the inputs of the current sub: its arguments, and their fields. Each has a number.
import { keep, type Fact } from './fact';

/** The input that a value is. */
export const input: Fact<number> = {
  join: (a, b, isSameValue) => (isSameValue && a === b ? a : undefined),
  exported: keep,
};

/** The inputs that may have gone into a value, as bits. */
export const madeFrom: Fact<number> = {
  join: (a, b) => a | b,
  joinOne: keep,
  item: keep,
  derived: keep,
  concatenation: (parts) => parts.reduce((bits, part) => bits | (part.get(madeFrom) ?? 0), 0),
  exported: keep,
};

const NONE: readonly number[] = [];

export function numbersIn(bits = 0): readonly number[] {
  if (bits === 0) return NONE;
  const numbers: number[] = [];
  for (let i = 0; bits >> i !== 0; i++) if ((bits >> i) & 1) numbers.push(i);
  return numbers;
}

/** In a summary, unknown values that have the same number are equal. */
export const placeholder: Fact<number> = { exported: keep };

/** No variable has it: the steps of a summary that every path so far has taken, as bits. */
export const stepsTaken: Fact<number> = { join: (a, b) => a & b };

export interface Case {
  input: number;
  text: string;
}

/** The last comparison of an input with a text that has held on every path here. */
export const inCase: Fact<Case> = {};
