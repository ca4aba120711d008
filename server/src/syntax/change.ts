import type { Span } from './tree';

/** The part of the new text that differs from the old. */
export function changeBetween(old: string, text: string): Span {
  const shorter = Math.min(old.length, text.length);
  const start = commonLength(shorter, (from, to) => old.slice(from, to) === text.slice(from, to));
  const tailOf = (whole: string, from: number, to: number): string =>
    whole.slice(whole.length - to, whole.length - from);
  const kept = commonLength(shorter - start, (from, to) => tailOf(old, from, to) === tailOf(text, from, to));
  return { start, end: text.length - kept };
}

/** Halves its way to the first difference, since slices compare far faster than single characters. */
function commonLength(limit: number, isSame: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 2 ** Math.ceil(Math.log2(limit + 1)); step >= 1; step /= 2) {
    if (length + step <= limit && isSame(length, length + step)) length += step;
  }
  return length;
}
