// Whether a value still ends in the newline that it was read with.
import type { Node } from '../../syntax/tree';
import { keep, type Fact } from './fact';
import type { Value } from './value';

/** The read, or the number of an argument of the current sub, which has a newline if the caller's value has. */
export type LineSource = Node | number;

export const SURE = 0;
/** It has one on some of the paths that lead here. */
export const ON_A_PATH = 1;
/** It has one if the data is as the code suggests, as the last field that is taken from a `split`. */
export const LIKELY = 2;

export interface Newline {
  state: 'present';
  source: LineSource;
  doubt: number;
  /** For a list, which of its items have it. */
  items: 'all' | 'some' | 'first' | 'last';
  /** The most items that the list can have, if that is known. */
  limit?: number;
  /** Whether it has just so many. */
  isFull?: boolean;
  /** Whether a line with nothing else in it has lost it, along with its indent. */
  mayBeEmpty?: boolean;
}

/** `source` is that of the newline which the variable had before. */
interface NoNewline {
  state: 'absent' | 'unknown';
  source: LineSource | undefined;
}

export type LineEnd = Newline | NoNewline;

export const ABSENT: LineEnd = { state: 'absent', source: undefined };

export const lineEnd: Fact<LineEnd> = {
  join(a, b) {
    if (a.state === 'present') return b.state === 'present' ? joinNewlines(a, b) : joinWithOther(a, b);
    if (b.state === 'present') return joinWithOther(b, a);
    return a === b ? a : { state: a.state === b.state ? a.state : 'unknown', source: a.source ?? b.source };
  },
  joinOne(end) {
    if (end.state === 'present') return doubted(end, ON_A_PATH);
    return end.source === undefined ? undefined : { state: 'unknown', source: end.source };
  },
  item: (end, made) => (made.isList || end.state !== 'present' || end.items === 'all' ? end : undefined),
  concatenation(parts) {
    const last = parts.at(-1);
    return last?.text === undefined ? last?.get(lineEnd) : undefined;
  },
  unseen: ({ source }) => (source === undefined ? undefined : { state: 'unknown', source }),
  returned: (end) => (end.state === 'absent' ? ABSENT : isOfRead(end) ? end : undefined),
  shared: keep,
  exported: (end, exporter) =>
    typeof end.source === 'object' ? { ...end, source: exporter.node(end.source, 'read') } : end,
  matters: isOfRead,
};

function joinNewlines(a: Newline, b: Newline): Newline {
  if (a === b) return a;
  const first = isOfRead(a) || !isOfRead(b) ? a : b;
  // An argument may have none.
  const doubt = Math.max(a.doubt, b.doubt, isOfRead(a) === isOfRead(b) ? SURE : ON_A_PATH);
  return {
    ...first,
    doubt,
    items: a.items === b.items ? a.items : 'some',
    limit: a.limit === b.limit ? a.limit : undefined,
    mayBeEmpty: a.mayBeEmpty ?? b.mayBeEmpty,
  };
}

/** Code that changes a line on one path only knows of its newline, and may have its reason. */
function joinWithOther(newline: Newline, other: NoNewline): LineEnd {
  return other.source === newline.source ? { state: 'unknown', source: other.source } : doubted(newline, ON_A_PATH);
}

function isOfRead(end: LineEnd): boolean {
  return end.state === 'present' && typeof end.source !== 'number';
}

export function newlineFrom(source: LineSource): Newline {
  return { state: 'present', source, doubt: SURE, items: 'all' };
}

export function doubted(newline: Newline, doubt: number): Newline {
  return doubt > newline.doubt ? { ...newline, doubt } : newline;
}

export function newlineOf(value: Value | undefined): Newline | undefined {
  const end = value?.get(lineEnd);
  return end?.state === 'present' ? end : undefined;
}

/** The read whose newline a value has, unless that is only likely. */
export function readOfNewline(value: Value): Node | undefined {
  const newline = newlineOf(value);
  return newline && newline.doubt < LIKELY && typeof newline.source !== 'number' ? newline.source : undefined;
}

export function lacksNewline(value: Value): boolean {
  return value.text === undefined ? value.get(lineEnd)?.state === 'absent' : !value.text.endsWith('\n');
}

/** A value that takes the place of another in a variable or an element. */
export function inPlaceOf(value: Value, old: Value | undefined): Value {
  const source = old?.get(lineEnd)?.source;
  if (source === undefined || value.isNothing || newlineOf(value)) return value;
  return value.with(lineEnd, { state: lacksNewline(value) ? 'absent' : 'unknown', source });
}

/** The line end of a list that is made of two others, given what their paths would join to. */
export function endOfMixed(a: Value, b: Value, joined: LineEnd | undefined): LineEnd | undefined {
  if (a.isNothing || b.isNothing) return joined;
  if (lacksNewline(a) && lacksNewline(b)) return joined ?? ABSENT;
  const [first, second] = [newlineOf(a), newlineOf(b)];
  if (
    joined?.state !== 'present' ||
    (first?.items === 'all' && second?.items === 'all' && isOfRead(first) === isOfRead(second))
  )
    return joined;
  return { ...joined, items: 'some', doubt: (first ?? second)?.items === 'last' ? LIKELY : joined.doubt };
}

/** The line end of the items of a list, as code sees it that goes through them all. */
export function endOfEachItem(list: Value): LineEnd | undefined {
  const end = list.get(lineEnd);
  if (end?.state !== 'present' || end.items === 'all') return end;
  return { ...doubted(end, end.items === 'last' ? LIKELY : ON_A_PATH), items: 'all' };
}

/** The line end of an item by its place. `isLastTaken` says that the code takes none after it. */
export function endOfItemAt(list: Value, index: number, isLastTaken: () => boolean): LineEnd | undefined {
  const end = list.get(lineEnd);
  if (end?.state !== 'present' || end.items === 'all') return end;
  if (end.items === 'some') return undefined;
  if (end.items === 'first') return index === 0 ? { ...end, items: 'all' } : undefined;
  if (index === 0) return end.limit === 1 ? undefined : ABSENT;
  if (index === -1 || index + 1 === end.limit) return { ...end, items: 'all' };
  if (end.isFull && end.limit !== undefined) return ABSENT;
  return index > 0 && isLastTaken() ? { ...doubted(end, LIKELY), items: 'all' } : undefined;
}
