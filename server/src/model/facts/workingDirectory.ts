import { keep, type Fact } from './fact';
import type { Value } from './value';

/** A value may name the working directory. It outlives an edit of the text, which mostly takes off a newline. */
export const workingDirectory: Fact<true> = {
  join: keep,
  item: keep,
  derived: keep,
  returned: keep,
  shared: keep,
  exported: keep,
  concatenation: ([first, ...rest]) =>
    rest.every(({ text }) => text === '/' || text === '\\') ? first?.get(workingDirectory) : undefined,
};

export function isWorkingDirectory(value: Value): boolean {
  return value.get(workingDirectory) ?? /^\.\/*$/.test(value.text ?? '');
}
