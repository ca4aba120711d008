// Rounds of fixes, as one list of edits.
import { diffLines } from 'diff';
import type { Edit } from '../rules/rule';
import type { Span } from '../syntax/tree';
import { PerlDocument } from './document';
import { anyFix, fixAll, safeFix, type FixChoice } from './fixAll';

/** The rules that bring old idiom up to date, as opposed to mending a mistake. */
const MODERNIZING = new Set(
  'two-arg-open bareword-handle unchecked-open or-die-precedence missing-errno magic-number lax-utf8 readline-in-for'.split(
    ' ',
  ),
);

export const modernFix: FixChoice = (finding) => (MODERNIZING.has(finding.rule.id) ? anyFix : safeFix)(finding);

export interface BulkFix {
  edits: Edit[];
  count: number;
  /** The errors and warnings that remain. */
  left: number;
}

export function bulkFix(original: PerlDocument, choose: FixChoice, within?: Span): BulkFix {
  const { document, count } = fixAll(original, choose, within);
  return {
    edits: editsBetween(original.text, document.text),
    count,
    left: document.findings.filter(({ level }) => level !== 'hint').length,
  };
}

/** Only the lines that differ are edited, so that the cursor and the folds stay. */
function editsBetween(before: string, text: string): Edit[] {
  const changes = diffLines(before, text, { maxEditLength: 2000 });
  if (!changes) return [{ start: 0, end: before.length, text }];
  const edits: Edit[] = [];
  let offset = 0;
  for (const { added, removed, value } of changes) {
    const end = added ? offset : offset + value.length;
    const previous = edits.at(-1);
    if (added && previous?.end === offset) previous.text += value;
    else if (added || removed) edits.push({ start: offset, end, text: added ? value : '' });
    offset = end;
  }
  return edits;
}
