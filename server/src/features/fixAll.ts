import { applyEdits } from '../rules/editing/edits';
import type { Edit, Fix, Rule } from '../rules/rule';
import { countWhile } from '../syntax/sorted';
import { PerlDocument, Refusal } from './document';
import type { Finding } from './findings';

/** Gives the fix to apply for a finding, if any. */
export type FixChoice = (finding: Finding) => Fix | undefined;

export const anyFix: FixChoice = (finding) => finding.fix?.();

export const safeFix: FixChoice = (finding) => {
  const fix = finding.fix?.();
  return fix?.isSafe ? fix : undefined;
};

// What mends the reading of a statement comes first, and what repeats a path or a handle in new code comes last.
const FIRST = ['detached-or', 'misspelled-function', 'or-die-precedence', 'missing-chomp', 'two-arg-open'];
const LAST = ['unchecked-open', 'unchecked-call', 'unclosed-handle', 'unchecked-close', 'bareword-handle'];

function turnOf({ id }: Rule): number {
  return FIRST.includes(id) ? FIRST.indexOf(id) - FIRST.length : LAST.indexOf(id) + 1;
}

const MAX_ROUNDS = 100;

/** Applies fixes until none is left. A round takes one rule, so that each fix sees what the others made. */
export function fixAll(original: PerlDocument, choose: FixChoice): { document: PerlDocument; count: number } {
  let document = original;
  let count = 0;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = nextRound(document, choose);
    if (!next) break;
    document = next.document;
    count += next.count;
  }
  return { document, count };
}

function nextRound(document: PerlDocument, choose: FixChoice): { document: PerlDocument; count: number } | undefined {
  const rules = [...new Set(document.findings.map(({ rule }) => rule))].sort((a, b) => turnOf(a) - turnOf(b));
  for (const rule of rules) {
    const findings = document.findings.filter((finding) => finding.rule === rule);
    const { edits, count } = compatibleEdits(findings, choose);
    const fixed = count > 0 ? reread(document, edits) : undefined;
    if (!fixed || fixed.model.tree.unparsed.length > document.model.tree.unparsed.length) continue;
    // Fixes that leave their findings as they were would be applied again and again.
    const left = fixed.findings.filter((finding) => finding.rule === rule);
    const isProgress = left.length < findings.length || left.some((it, i) => it.message !== findings[i]?.message);
    if (isProgress && left.length <= findings.length) return { document: fixed, count };
  }
  return undefined;
}

function reread({ text, settings }: PerlDocument, edits: Edit[]): PerlDocument | undefined {
  try {
    return new PerlDocument(applyEdits(text, edits), settings);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The edits of as many fixes as do not touch each other. */
function compatibleEdits(findings: Finding[], choose: FixChoice): { edits: Edit[]; count: number } {
  const imports = new Map<string, Edit>();
  const taken: Edit[] = [];
  const placeOf = (edit: Edit): number => countWhile(taken, ({ start }) => start <= edit.end);
  const touches = (edit: Edit): boolean => !edit.isImport && (taken[placeOf(edit) - 1]?.end ?? -1) >= edit.start;
  const edits: Edit[] = [];
  let count = 0;
  for (const finding of findings) {
    const fix = choose(finding);
    if (!fix || fix.edits.some(touches)) continue;
    count++;
    for (const edit of fix.edits) {
      if (edit.isImport) imports.set(`${String(edit.start)} ${edit.text}`, edit);
      else {
        edits.push(edit);
        taken.splice(
          countWhile(taken, ({ start }) => start <= edit.start),
          0,
          edit,
        );
      }
    }
  }
  return { edits: [...imports.values(), ...edits], count };
}
