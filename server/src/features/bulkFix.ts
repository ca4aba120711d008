// Rounds of fixes, as one list of edits.
import type { Edit } from '../rules/rule';
import type { Span } from '../syntax/tree';
import { changedLines, lineBounds, type Change } from './changes';
import { PerlDocument } from './document';
import { fixAll, type FixChoice } from './fixAll';

export interface BulkFix {
  edits: Edit[];
  count: number;
  /** The errors and warnings that remain. */
  left: number;
}

export function bulkFix(original: PerlDocument, choose: FixChoice, within?: Span): BulkFix {
  const { document, count, changes } = fixAll(original, choose, within);
  return {
    edits: editsBetween(original.text, document.text, changes),
    count,
    left: document.findings.filter(({ level }) => level !== 'hint').length,
  };
}

/** Only the lines that differ are edited, so that the cursor and the folds stay. */
export function editsBetween(before: string, after: string, changes: readonly Change[]): Edit[] {
  const [oldBounds, newBounds] = [lineBounds(before), lineBounds(after)];
  return changedLines(before, after, changes).map(({ old, new: made }) => ({
    start: oldBounds[old.start] ?? before.length,
    end: oldBounds[old.end] ?? before.length,
    text: after.slice(newBounds[made.start], newBounds[made.end]),
  }));
}
