import type { Node } from '../../syntax/tree';
import type { PerlSymbol } from '../names/symbols';
import type { Fact } from './fact';
import { Value } from './value';

/** A variable that holds a handle on a file: itself, or in a field for as long as it has the value `container`. */
export interface Holder {
  symbol: PerlSymbol;
  inField?: { container: string; handle: Value };
}

export const isSameHolder = (a: Holder, b: Holder): boolean =>
  a.symbol === b.symbol && a.inField?.handle.key === b.inField?.handle.key;

/** What is known of the file that a path names. */
export interface FileFacts {
  isDirectory?: Node;
  /** A call that had a path below it, or entered it. A link to a directory would do for that too. */
  isParent?: Node;
  isLink?: Node;
  isNoLink?: Node;
  isAbsent?: Node;
  holders?: readonly Holder[];
  excludedDots?: number;
}

/** No variable has it: each path has a slot of its own in the state. */
export const file: Fact<FileFacts> = {
  join: (a, b) => ({
    isDirectory: b.isDirectory && a.isDirectory,
    isParent: b.isParent && a.isParent,
    isLink: a.isLink ?? b.isLink,
    isNoLink: b.isNoLink && a.isNoLink,
    isAbsent: b.isAbsent && a.isAbsent,
    holders: a.holders?.filter((holder) => b.holders?.some((it) => isSameHolder(it, holder))),
    excludedDots: (a.excludedDots ?? 0) & (b.excludedDots ?? 0),
  }),
};

/** One key for the spellings of a path that differ only by `./` and doubled slashes. */
export function fileKeyOf(key: string): string {
  return key.includes('./') || key.includes('//') ? key.replace(/^(?:\.\/+)+(?=.)|(?<=.\/)(?:\.?\/)+/gs, '') : key;
}

export const isSameFile = (a: Value | undefined, b: Value | undefined): boolean =>
  a !== undefined && b !== undefined && fileKeyOf(a.key) === fileKeyOf(b.key);
