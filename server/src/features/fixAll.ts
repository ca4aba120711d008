import { Refusal } from '../common/refusal';
import { applyEdits } from '../rules/editing/edits';
import type { Edit, Fix, Rule } from '../rules/rule';
import { countWhile, lastFrom } from '../syntax/sorted';
import type { Span } from '../syntax/tree';
import { originsBefore, withEdits, type Change } from './changes';
import { PerlDocument } from './document';
import type { Finding } from './findings';

/** Gives the fix to apply for a finding, if any. `origin` is where that stood before the first round. */
export type FixChoice = (finding: Finding, origin?: number) => Fix | undefined;

/** A fix that was made. */
export interface Applied {
  rule: Rule;
  origin: number;
  title: string;
  change: string | undefined;
}

/** How a fix changes what the script does; nothing for a safe one. */
export const changeOf = ({ rule }: Finding, fix: Fix): string | undefined =>
  fix.isSafe ? undefined : (fix.change ?? rule.change);

export const anyFix: FixChoice = (finding) => finding.fix?.();

export const safeFix: FixChoice = (finding) => {
  const fix = finding.fix?.();
  return fix?.isSafe ? fix : undefined;
};

// What mends the reading of a statement comes first, and what repeats a path or a handle in new code comes last.
const FIRST = [
  'pasted-text',
  'detached-or',
  'misspelled-function',
  'or-die-precedence',
  'missing-chomp',
  'two-arg-open',
];
const LAST = ['unchecked-open', 'unchecked-call', 'unclosed-handle', 'unchecked-close', 'bareword-handle'];

function turnOf({ id }: Rule): number {
  return FIRST.includes(id) ? FIRST.indexOf(id) - FIRST.length : LAST.indexOf(id) + 1;
}

const MAX_ROUNDS = 100;

interface Progress {
  document: PerlDocument;
  count: number;
  applied: readonly Applied[];
  changes: readonly Change[];
  /** Where the findings start that may be fixed. */
  within: Span | undefined;
}

/** Applies fixes until none is left. A round takes one rule, so that each fix sees what the others made. */
export function fixAll(original: PerlDocument, choose: FixChoice, within?: Span): Progress {
  let progress: Progress = { document: original, count: 0, applied: [], changes: [], within };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const next = nextRound(progress, choose);
    if (!next) break;
    progress = next;
  }
  return progress;
}

function nextRound(progress: Progress, choose: FixChoice): Progress | undefined {
  const { document, within } = progress;
  const rules = [...new Set(document.findings.map(({ rule }) => rule))].sort((a, b) => turnOf(a) - turnOf(b));
  for (const rule of rules) {
    const findings = document.findings.filter(
      ({ rule: own, at }) => own === rule && (!within || (at.start >= within.start && at.start < within.end)),
    );
    const next = applyFixes(progress, findings, choose);
    if (next) return next;
  }
  return undefined;
}

function applyFixes(progress: Progress, findings: Finding[], choose: FixChoice): Progress | undefined {
  const { document, count, applied, changes, within } = progress;
  const originOf = originsBefore(changes);
  const { edits, fixes } = compatibleFixes(findings, (finding) => choose(finding, originOf(finding.at.start)));
  const chosen = [...fixes.keys()];
  const fixed = chosen.length > 0 ? reread(document, edits) : undefined;
  if (!fixed || fixed.model.tree.unparsed.length > document.model.tree.unparsed.length) return undefined;
  // A fix that leaves its finding as it was would be applied again and again.
  const moved = offsetsAfter(edits);
  const survives = ({ rule, message, at }: Finding): boolean => {
    const from = countWhile(fixed.findings, (it) => it.at.start < moved(at.start - 1));
    const to = countWhile(fixed.findings, (it) => it.at.start <= moved(at.start));
    return fixed.findings.slice(from, to).some((it) => it.rule === rule && it.message === message);
  };
  const useless = new Set(chosen.filter(survives));
  if (useless.size === 0)
    return {
      document: fixed,
      count: count + chosen.length,
      applied: applied.concat(
        [...fixes].map(([it, fix]) => ({
          rule: it.rule,
          origin: originOf(it.at.start),
          title: fix.title,
          change: changeOf(it, fix),
        })),
      ),
      changes: withEdits(changes, edits),
      within: within && { start: moved(within.start - 1) + 1, end: moved(within.end - 1) + 1 },
    };
  return applyFixes(
    progress,
    findings.filter((finding) => !useless.has(finding)),
    choose,
  );
}

/** Tells where an offset lies once the edits that start by then are made. */
function offsetsAfter(edits: Edit[]): (offset: number) => number {
  let shift = 0;
  const shifts = edits
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end, text }) => ({ start, end, shift: (shift += text.length - (end - start)) }));
  return (offset) => {
    const last = lastFrom(shifts, offset);
    return last ? Math.max(offset, last.end) + last.shift : offset;
  };
}

function reread({ text, settings, model }: PerlDocument, edits: Edit[]): PerlDocument | undefined {
  try {
    return new PerlDocument(applyEdits(text, edits), settings, undefined, model.projectContext);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** As many fixes as do not touch each other. */
function compatibleFixes(findings: Finding[], choose: FixChoice): { edits: Edit[]; fixes: Map<Finding, Fix> } {
  const imports = new Map<string, Edit>();
  const taken: Edit[] = [];
  const declared = new Set<string>();
  const touches = ({ isImport, declares = '', start, end }: Edit): boolean =>
    !isImport && (declared.has(declares) || (lastFrom(taken, end)?.end ?? -1) >= start);
  const fixes = new Map<Finding, Fix>();
  for (const finding of findings) {
    const fix = choose(finding);
    if (!fix || fix.edits.some(touches)) continue;
    fixes.set(finding, fix);
    for (const edit of fix.edits) {
      if (edit.declares) declared.add(edit.declares);
      if (edit.isImport) imports.set(`${String(edit.start)} ${edit.text}`, edit);
      else
        taken.splice(
          countWhile(taken, ({ start }) => start <= edit.start),
          0,
          edit,
        );
    }
  }
  return { edits: [...imports.values(), ...taken], fixes };
}
