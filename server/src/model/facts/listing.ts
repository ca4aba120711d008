import type { Node } from '../../syntax/tree';
import { always, keep, type Fact } from './fact';
import type { Value } from './value';

/** A name from `readdir`, or a path that ends in one. */
export interface DirectoryEntry {
  read: Node;
  /** The key of the name itself. */
  key: string;
  /** The directory that was listed, if it is known. */
  directory: Value | undefined;
  hasDirectoryBefore: boolean;
  /** Whether the name is the last part of the text. */
  isLast: boolean;
  /** Which of `.` and `..` it cannot be. */
  excludedDots: number;
}

export const DOT = 1;
export const DOT_DOT = 2;
export const BOTH_DOTS = DOT | DOT_DOT;

export const listedName: Fact<DirectoryEntry> = {
  join(a, b) {
    if (a.read !== b.read || a.hasDirectoryBefore !== b.hasDirectoryBefore) return undefined;
    return { ...a, isLast: a.isLast && b.isLast, excludedDots: a.excludedDots & b.excludedDots };
  },
  item: (entry, { key }) => ({ ...entry, key }),
  concatenation(parts) {
    const index = parts.findLastIndex((part) => part.get(listedName));
    const entry = parts[index]?.get(listedName);
    if (!entry) return undefined;
    const isLast = entry.isLast && index === parts.length - 1;
    return { ...entry, hasDirectoryBefore: entry.hasDirectoryBefore || index > 0, isLast };
  },
  returned: (entry, { key }) => ({ ...entry, key, directory: undefined, excludedDots: BOTH_DOTS }),
  matters: always,
  shared: keep,
  exported: (entry, exporter) => ({ ...entry, read: exporter.node(entry.read, 'read') }),
};

/** A name, or a list of names, after something that may be there to pass over `.` and `..`. */
export function withoutDots(value: Value, dots = BOTH_DOTS): Value {
  const entry = value.get(listedName);
  return entry ? value.with(listedName, { ...entry, excludedDots: entry.excludedDots | dots }) : value;
}
