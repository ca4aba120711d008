import { firstTime, LEVELS, type Edit, type Rule } from '../rules/rule';
import { hasModifier } from '../syntax/position';
import type { Span } from '../syntax/tree';
import { contains, pathTo } from '../syntax/walk';
import { bulkFix, editsBetween } from './bulkFix';
import { PerlDocument } from './document';
import type { Finding } from './findings';
import { anyFix, changeOf, fixAll, safeFix, type Applied, type FixChoice } from './fixAll';
import { ignoreInFile, ignoreOnLine } from './ignoring';
import { modernFix } from './modernize';

export const ACTION_KINDS = {
  quickFix: 'quickfix',
  fixAll: 'source.fixAll.perlFileIO',
  modernize: 'refactor.rewrite.perlFileIO.modernize',
};

export interface Action {
  /** No two actions at one place have the same. */
  title: string;
  kind: string;
  findings?: Finding[];
  isPreferred?: boolean;
  /** A function where they take a while to work out. */
  edits: Edit[] | (() => Edit[]);
  /** Set on an action that only says why there is no fix, or none in bulk. */
  reason?: string;
  /** Set where the action is to turn this rule off in the configuration file. */
  turnsOff?: Rule;
  /** Set on the last of a list that is cut short: what it stands for. */
  more?: Action[];
}

export interface ActionRequest {
  span: Span;
  /** The kinds that are wanted. */
  only?: string[];
  /** The rules that the editor has marked there. */
  named?: string[];
  /** Whether the editor can show a second list. */
  canPick?: boolean;
  /** Whether it can show an action that is disabled, with the reason. */
  canDisable?: boolean;
}

const MAX_ACTIONS = 7;
const MAX_FINDINGS = 10;
const kind = ACTION_KINDS.quickFix;

export function codeActions(
  document: PerlDocument,
  { span, only, named = [], canPick, canDisable }: ActionRequest,
): Action[] {
  const isWanted = (it: string): boolean =>
    only?.some((wanted) => it === wanted || it.startsWith(`${wanted}.`)) ?? true;
  const rank = ({ rule, level }: Finding): number => LEVELS.indexOf(level) * 2 + Number(!named.includes(rule.id));
  const here = findingsAt(document, span)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_FINDINGS);
  const inBulk = (title: string, bulkKind: string, choose: FixChoice): Action[] =>
    isWanted(bulkKind) && (only ? document.findings : here).some((it) => choose(it))
      ? [{ title, kind: bulkKind, edits: () => bulkFix(document, choose).edits }]
      : [];
  const bulk = [
    ...inBulk("Modernize this file's I/O...", ACTION_KINDS.modernize, modernFix),
    ...inBulk('Fix all safe file I/O findings', ACTION_KINDS.fixAll, safeFix),
  ];
  if (!isWanted(kind) || here.length === 0) return bulk;

  const whole = statementFix(document, here);
  const offers = here.flatMap((finding) => finding.offers().map((fix) => ({ finding, fix })));
  const fixes = distinct(
    document,
    offers.map(({ finding, fix }) => ({
      title: withChanges(fix.title, [changeOf(finding, fix)]),
      kind,
      findings: [finding],
      edits: fix.edits,
      isPreferred: whole.length === 0 && !fix.isManual,
    })),
  );
  const oneForEachRule = here.filter(({ rule }, i) => here.findIndex((it) => it.rule === rule) === i);
  const everywhere = oneForEachRule.flatMap((finding) => fixEvery(document, finding));
  const ignores = oneForEachRule.map((finding) => waysToIgnore(document, finding));
  const reasons = canDisable ? oneForEachRule.flatMap(whyNotFixed) : [];
  const all = [...whole, ...fixes, ...reasons, ...everywhere, ...ignores.flat(), ...bulk];
  if (all.length <= MAX_ACTIONS) return all;

  // Without a second list, the ways to ignore the worst finding stay. Those of the next show once that is gone.
  const kept = canPick ? [ignoreAllOnLine(document, oneForEachRule) ?? []].flat() : (ignores[0] ?? []);
  const room = MAX_ACTIONS - kept.length - Number(canPick === true);
  const isAlternative = (action: Action): boolean =>
    fixes.find((it) => it.findings?.[0] === action.findings?.[0]) !== action;
  const ranked = [
    ...whole,
    ...fixes.filter((it) => !isAlternative(it)),
    ...reasons,
    ...everywhere.slice(0, ignores.length > 1 ? 0 : 1),
    ...fixes.filter(isAlternative),
    ...bulk,
  ];
  const chosen = new Set(ranked.slice(0, room));
  const shown = [...all.filter((it) => chosen.has(it) && it.kind === kind), ...kept];
  const more = all.filter((it) => !chosen.has(it) && !kept.some(({ title }) => title === it.title));
  const rest: Action[] = canPick ? [{ title: 'More ways to fix or ignore...', kind, edits: [], more }] : [];
  return [...shown, ...rest, ...bulk.filter((it) => chosen.has(it))];
}

function whyNotFixed(finding: Finding): Action[] {
  const { kind: fixKind, note } = finding.prospect();
  const title = fixKind ? `No automatic fix for ${finding.rule.id}` : `No fix for ${finding.rule.id}`;
  return note === undefined ? [] : [{ title, kind, findings: [finding], edits: [], reason: note }];
}

function findingsAt({ findings, lines }: PerlDocument, span: Span): Finding[] {
  const touching = ({ start, end }: Span): Finding[] => findings.filter(({ at }) => at.start <= end && start <= at.end);
  const exact = touching(span);
  return exact.length > 0 ? exact : touching(lines.around(span.start));
}

function withChanges(title: string, changes: (string | undefined)[]): string {
  const said = [...new Set(changes)].filter((it) => it !== undefined);
  return said.length > 0 ? `${title} (${said.join(', ')})` : title;
}

/** Drops an action that repeats another, and tells apart those that only read alike. */
function distinct({ lines }: PerlDocument, actions: Action[]): Action[] {
  const isNew = firstTime();
  const different = actions.filter(({ title, edits }) => isNew(JSON.stringify([title, edits])));
  return different.map((action, i) => {
    const twins = different.filter(({ title }) => title === action.title);
    const start = action.findings?.[0]?.at.start ?? 0;
    const place = `${String(lines.numberAt(start) + 1)}:${String(start - lines.around(start).start + 1)}`;
    const title = twins.length > 1 ? `${action.title}, at ${place}` : action.title;
    return { ...action, title: isNew(title) ? title : `${title} [${String(i + 1)}]` };
  });
}

/** A simple statement, or the head of a compound one. */
function statementAt({ model }: PerlDocument, offset: number): Span | undefined {
  const path = pathTo(model.tree.root, offset);
  const statement = path.findLast((node) => node.parent?.kind === 'block' && node.parent.parent?.kind !== 'call');
  if (!statement || statement.kind === 'statement' || hasModifier(statement)) return statement;
  const head = path.findLast((node) => node.kind === 'branch' && contains(statement, node)) ?? statement;
  return { start: head.start, end: 'body' in head && head.body ? head.body.start : head.end };
}

/** To try the fixes of a statement costs an analysis for each, at every move of the cursor onto it. */
const MAX_TRIED_TEXT = 60_000;

function statementFix(document: PerlDocument, [worst]: Finding[]): Action[] {
  const statement = worst && statementAt(document, worst.at.start);
  if (!statement) return [];
  const within = { start: statement.start, end: statement.end };
  const findings = document.findings
    .filter(({ at }) => at.start >= within.start && at.start < within.end)
    .slice(0, MAX_FINDINGS);
  const fixes = findings
    .sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level))
    .flatMap((finding) => {
      const fix = anyFix(finding);
      return fix ? { finding, change: changeOf(finding, fix) } : [];
    });
  if (fixes.length < 2) return [];
  const action = { kind, findings: fixes.map(({ finding }) => finding), isPreferred: true };
  if (document.text.length > MAX_TRIED_TEXT) {
    const title = withChanges(
      'Fix what can be fixed in this statement',
      fixes.map(({ change }) => change),
    );
    return [{ ...action, title, edits: () => bulkFix(document, anyFix, within).edits }];
  }
  // One fix can rule out another, or open the way for it.
  const { applied, changes, document: fixed } = fixAll(document, anyFix, within);
  const mended = findings.filter(({ rule }) => applied.some((it) => it.rule === rule));
  const isWhole = !findings.some((it) => it.level !== 'hint' && !mended.includes(it));
  const rank = ({ rule }: Applied): number =>
    (mended.findIndex((it) => it.rule === rule) + MAX_FINDINGS + 1) % (MAX_FINDINGS + 1);
  const said = applied.toSorted((a, b) => rank(a) - rank(b)).map(({ change }) => change);
  const title = withChanges(isWhole ? 'Fix this statement' : 'Fix a part of this statement', said);
  return applied.length < 2
    ? []
    : [{ ...action, title, findings: mended, edits: () => editsBetween(document.text, fixed.text, changes) }];
}

function fixEvery(document: PerlDocument, finding: Finding): Action[] {
  const { rule } = finding;
  const choose: FixChoice = (other) => (other.rule === rule ? anyFix(other) : undefined);
  if (!document.findings.some((other) => other !== finding && choose(other))) return [];
  const unsafe = document.findings.find((it) => it.rule === rule && !(choose(it) ?? { isSafe: true }).isSafe);
  const isEvery = !document.findings.some((it) => it.rule === rule && !choose(it));
  const which = isEvery ? `every ${rule.id} in this file` : `each ${rule.id} in this file that has a fix`;
  const title = withChanges(`Fix ${which}`, [unsafe && rule.change]);
  return [{ title, kind, findings: [finding], edits: () => bulkFix(document, choose).edits }];
}

function ignoreAllOnLine(document: PerlDocument, findings: Finding[]): Action | undefined {
  const { lines } = document;
  const [{ at }] = findings as [Finding];
  const onLine = findings.filter((it) => lines.numberAt(it.at.start) === lines.numberAt(at.start));
  const ids = onLine.map(({ rule }) => rule.id);
  const edit = ignoreOnLine(document, ids, at.start);
  const what = ids.length > 1 ? `these ${String(ids.length)} rules` : ids.join('');
  return edit && { title: `Ignore ${what} on this line`, kind, findings: onLine, edits: [edit] };
}

function waysToIgnore(document: PerlDocument, finding: Finding): Action[] {
  const { rule } = finding;
  const findings = [finding];
  return [
    ...[ignoreAllOnLine(document, findings) ?? []].flat(),
    { title: `Ignore ${rule.id} in this file`, kind, findings, edits: [ignoreInFile(document, rule)] },
    { title: `Ignore ${rule.id} in this project`, kind, findings, edits: [], turnsOff: rule },
  ];
}
