import { distance } from 'fastest-levenshtein';

/** How many slips of the finger lie between two words. Two letters in the wrong order are one slip. */
export function slips(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  let i = 0;
  while (a[i] === b[i]) i++;
  return a[i] === b[i + 1] && a[i + 1] === b[i] && a.slice(i + 2) === b.slice(i + 2) ? 1 : 2;
}

export function nearest(word: string, candidates: Iterable<string>, maxSlips = Infinity): string | undefined {
  let best: string | undefined;
  let limit = maxSlips + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue;
    const count = slips(word, candidate);
    if (count < limit) [best, limit] = [candidate, count];
  }
  return best;
}
