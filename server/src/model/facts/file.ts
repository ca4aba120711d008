import type { Node } from '../../syntax/tree';
import type { PerlSymbol } from '../names/symbols';
import type { Fact } from './fact';

/** What is known of the file that a path names. */
export interface FileFacts {
  isDirectory?: Node;
  /** A call that had a path below it, or entered it. A link to a directory would do for that too. */
  isParent?: Node;
  isLink?: Node;
  isAbsent?: Node;
  /** The variables that hold a handle on it. */
  holders?: readonly PerlSymbol[];
  excludedDots?: number;
}

/** No variable has it: each path has a slot of its own in the state. */
export const file: Fact<FileFacts> = {
  join: (a, b) => ({
    isDirectory: b.isDirectory && a.isDirectory,
    isParent: b.isParent && a.isParent,
    isLink: a.isLink ?? b.isLink,
    isAbsent: b.isAbsent && a.isAbsent,
    holders: a.holders?.filter((holder) => b.holders?.includes(holder)),
    excludedDots: (a.excludedDots ?? 0) & (b.excludedDots ?? 0),
  }),
};
