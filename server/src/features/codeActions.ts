import { diffLines } from 'diff';
import type { Edit, Rule } from '../rules/rule';
import type { Span } from '../syntax/tree';
import type { PerlDocument } from './document';
import type { Finding } from './findings';
import { anyFix, fixAll, safeFix, type FixChoice } from './fixAll';
import { ignoreInFile, ignoreOnLine } from './ignoring';

export const ACTION_KINDS = {
  quickFix: 'quickfix',
  fixAll: 'source.fixAll.perlFileIO',
  modernize: 'refactor.rewrite.perlFileIO.modernize',
};

export interface Action {
  title: string;
  kind: string;
  finding?: Finding;
  isPreferred?: boolean;
  /** A function where they take a while to work out. */
  edits: Edit[] | (() => Edit[]);
  /** Set where the action is to turn this rule off in the configuration file. */
  turnsOff?: Rule;
}

/** The rules that bring old idiom up to date, as opposed to mending a mistake. */
const MODERNIZING = new Set(
  'two-arg-open bareword-handle unchecked-open or-die-precedence missing-errno magic-number lax-utf8 readline-in-for'.split(
    ' ',
  ),
);

const modernFix: FixChoice = (finding) => (MODERNIZING.has(finding.rule.id) ? anyFix : safeFix)(finding);

const MAX_FINDINGS = 10;

/** `only` lists the kinds that are wanted, and `named` the rules to offer first. */
export function codeActions(document: PerlDocument, span: Span, only?: string[], named: string[] = []): Action[] {
  const isWanted = (kind: string): boolean => only?.some((it) => kind === it || kind.startsWith(`${it}.`)) ?? true;
  const rank = ({ rule }: Finding): number => Number(!named.includes(rule.id));
  const here = findingsAt(document, span)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_FINDINGS);
  const inBulk = (title: string, kind: string, choose: FixChoice, among: readonly Finding[]): Action[] =>
    isWanted(kind) && among.some(choose) ? [{ title, kind, edits: () => editsOf(document, choose) }] : [];
  const offered = only ? document.findings : here;
  return [
    ...(isWanted(ACTION_KINDS.quickFix) ? quickFixes(document, here) : []),
    ...inBulk('Fix all safe file I/O findings', ACTION_KINDS.fixAll, safeFix, offered),
    ...inBulk("Modernize this file's I/O...", ACTION_KINDS.modernize, modernFix, offered),
  ];
}

function findingsAt({ findings, lines }: PerlDocument, span: Span): Finding[] {
  const touching = ({ start, end }: Span): Finding[] => findings.filter(({ at }) => at.start <= end && start <= at.end);
  const exact = touching(span);
  return exact.length > 0 ? exact : touching(lines.around(span.start));
}

function quickFixes(document: PerlDocument, findings: Finding[]): Action[] {
  const kind = ACTION_KINDS.quickFix;
  const fixes = findings.flatMap((finding) =>
    finding.offers().map(({ title, edits, isManual }) => ({ title, kind, finding, edits, isPreferred: !isManual })),
  );
  const oneForEachRule = findings.filter(({ rule }, i) => findings.findIndex((it) => it.rule === rule) === i);
  const ruleFixes = oneForEachRule.flatMap((finding) => {
    const { rule } = finding;
    const choose: FixChoice = (other) => (other.rule === rule ? anyFix(other) : undefined);
    if (!document.findings.some((other) => other !== finding && choose(other))) return [];
    return [{ title: `Fix every ${rule.id} in this file`, kind, finding, edits: () => editsOf(document, choose) }];
  });
  const ignores = oneForEachRule.flatMap((finding): Action[] => {
    const { rule, at } = finding;
    const onLine = ignoreOnLine(document, rule, at.start);
    return [
      ...(onLine ? [{ title: `Ignore ${rule.id} on this line`, kind, finding, edits: [onLine] }] : []),
      { title: `Ignore ${rule.id} in this file`, kind, finding, edits: [ignoreInFile(document, rule)] },
      { title: `Ignore ${rule.id} in this project`, kind, finding, edits: [], turnsOff: rule },
    ];
  });
  return [...fixes, ...ruleFixes, ...ignores];
}

/** The outcome of rounds of fixes, as edits of the lines that differ, so that the cursor and the folds stay. */
function editsOf(document: PerlDocument, choose: FixChoice): Edit[] {
  const { text } = fixAll(document, choose).document;
  const changes = diffLines(document.text, text, { maxEditLength: 2000 });
  if (!changes) return [{ start: 0, end: document.text.length, text }];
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
