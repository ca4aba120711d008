import type { Edit } from '../rules/rule';
import { countWhile, lastFrom } from '../syntax/sorted';
import type { Span } from '../syntax/tree';

// Where rounds of edits have changed a text. It is kept as they are made, since to search for it later is quadratic.

/** A stretch of the first text, and how much longer it has become. */
export interface Change extends Span {
  growth: number;
}

/** Adds a round of edits, whose offsets are those of the text with `changes` made. What touches becomes one. */
export function withEdits(changes: readonly Change[], edits: readonly Edit[]): Change[] {
  let shift = 0;
  const earlier = changes.map(({ start, end, growth }) => {
    const now = { start: start + shift, end: end + shift + growth, had: growth, gains: 0 };
    shift += growth;
    return now;
  });
  const added = edits.map(({ start, end, text }) => ({ start, end, had: 0, gains: text.length - (end - start) }));
  const merged: typeof earlier = [];
  for (const next of [...earlier, ...added].sort((a, b) => a.start - b.start)) {
    const last = merged.at(-1);
    if (!last || next.start > last.end) merged.push(next);
    else
      Object.assign(last, {
        end: Math.max(last.end, next.end),
        had: last.had + next.had,
        gains: last.gains + next.gains,
      });
  }
  shift = 0;
  return merged.map(({ start, end, had, gains }) => {
    const first = start - shift;
    shift += had;
    return { start: first, end: end - shift, growth: had + gains };
  });
}

/** Tells where an offset of the changed text was in the first. New text counts as the start of its change. */
export function originsBefore(changes: readonly Change[]): (offset: number) => number {
  let shift = 0;
  const moved = changes.map((change) => ({ change, start: change.start + shift, shift: (shift += change.growth) }));
  return (offset) => {
    const last = lastFrom(moved, offset);
    return last ? Math.max(offset - last.shift, last.change.start) : offset;
  };
}

/** The numbers of some lines, from 0, and of those that have taken their place. */
export interface LineChange {
  old: Span;
  new: Span;
}

/** Where each line starts, and where the last ends. */
export function lineBounds(text: string): number[] {
  const bounds = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) bounds.push(at + 1);
  return bounds.at(-1) === text.length ? bounds : [...bounds, text.length];
}

export function changedLines(before: string, after: string, changes: readonly Change[]): LineChange[] {
  const [oldBounds, newBounds] = [lineBounds(before), lineBounds(after)];
  const linesOver = (text: string, bounds: number[], start: number, end: number): Span => {
    const count = bounds.length - 1;
    // The end of a text is in its last line, unless that has its newline.
    const lineAt = (offset: number): number =>
      countWhile(bounds, (it) => it <= offset) - (offset === text.length && count > 0 && !text.endsWith('\n') ? 2 : 1);
    return { start: lineAt(start), end: Math.min(lineAt(end) + 1, count) };
  };
  const found: LineChange[] = [];
  let shift = 0;
  for (const { start, end, growth } of changes) {
    const next = {
      old: linesOver(before, oldBounds, start, end),
      new: linesOver(after, newBounds, start + shift, end + shift + growth),
    };
    shift += growth;
    const last = found.at(-1);
    if (last && (next.old.start < last.old.end || next.new.start < last.new.end)) {
      last.old.end = next.old.end;
      last.new.end = next.new.end;
    } else found.push(next);
  }
  // A change at the edge of a line need not have touched it.
  const isSame = (oldLine: number, newLine: number): boolean =>
    before.slice(oldBounds[oldLine], oldBounds[oldLine + 1]) ===
    after.slice(newBounds[newLine], newBounds[newLine + 1]);
  const trimmed: LineChange[] = [];
  for (const { old, new: made } of found) {
    const hasLines = (): boolean => old.start < old.end && made.start < made.end;
    for (; hasLines() && isSame(old.start, made.start); made.start++) old.start++;
    for (; hasLines() && isSame(old.end - 1, made.end - 1); made.end--) old.end--;
    const last = trimmed.at(-1);
    if (last?.old.end === old.start && last.new.end === made.start) [last.old.end, last.new.end] = [old.end, made.end];
    else if (old.start < old.end || made.start < made.end) trimmed.push({ old, new: made });
  }
  return trimmed;
}
