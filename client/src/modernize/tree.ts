// The steps of a session as a tree with a tick for each: by effect, then by kind.
import { ThemeIcon, TreeItem, TreeItemCheckboxState, TreeItemCollapsibleState, Uri, workspace } from 'vscode';
import { addTo } from '../../../server/src/common/collections';
import type { Effect, PlannedStep } from '../../../server/src/features/modernize';
import type { FilePlan } from '../../../server/src/lsp/protocol';
import { Session } from './session';

export const SHOW_STEP = 'perlFileIO.showModernized';

export interface Row extends Partial<TreeItem> {
  children?: Row[];
  /** The steps that its tick stands for. */
  steps: [uri: string, PlannedStep][];
}

const HEADINGS: Record<Effect, string> = {
  spelling: 'Only respell',
  failing: 'Add a way to fail',
  other: 'Change something else',
};

const KINDS = new Map([
  ['two-arg-open', 'Three-argument open'],
  ['bareword-handle', 'Lexical handles'],
  ['magic-number', 'Named constants'],
  ['prefer-readdir', 'glob for angle brackets'],
  ['unchecked-open', 'Check each open'],
  ['or-die-precedence', 'Make "|| die" work'],
  ['missing-errno', 'Add $! to messages'],
  ['lax-utf8', 'Strict UTF-8'],
  ['readline-in-for', 'Read with while'],
]);

/** Past so many rows, a kind starts folded. */
const MAX_UNFOLDED = 6;

/** The editor would draw `$(name)` as an icon. */
const plain = (text: string): string => text.replaceAll('$(', '$\u200b(');

function placeOf(session: Session, uri: string, line: number): string {
  const number = String(line + 1);
  return session.plans.size > 1 ? `${workspace.asRelativePath(Uri.parse(uri))}:${number}` : `line ${number}`;
}

function tick(session: Session, steps: Row['steps']): TreeItemCheckboxState {
  return steps.some(([uri, step]) => session.isWanted(uri, step))
    ? TreeItemCheckboxState.Checked
    : TreeItemCheckboxState.Unchecked;
}

function group(id: string, label: string, children: Row[], isUnfolded: boolean): Row {
  const collapsibleState = isUnfolded ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
  return {
    id,
    label,
    children,
    collapsibleState,
    description: String(children.length),
    steps: children.flatMap((it) => it.steps),
  };
}

function ticked(session: Session, row: Row): Row {
  const wanted = row.steps.filter(([uri, step]) => session.isWanted(uri, step)).length;
  return {
    ...row,
    checkboxState: tick(session, row.steps),
    description: `${String(wanted)} of ${String(row.steps.length)}`,
  };
}

function stepRow(session: Session, uri: string, step: PlannedStep): Row {
  const { id, line, code, title, change, isMade } = step;
  const waits = session.isWanted(uri, step) && !isMade ? 'needs a change that is not ticked' : undefined;
  return {
    id: `${uri} ${id}`,
    label: plain(code),
    description: plain([placeOf(session, uri, line), waits ?? change].filter(Boolean).join(' · ')),
    tooltip: change ? `${title} (${change})` : title,
    checkboxState: tick(session, [[uri, step]]),
    command: { title: 'Show', command: SHOW_STEP, arguments: [uri, line] },
    steps: [[uri, step]],
  };
}

function leftRows(session: Session, { uri, left, skipped }: FilePlan): Row[] {
  const rows = left.map(({ line, code, rule, reason }) => ({
    label: plain(code),
    description: plain(`${placeOf(session, uri, line)} · ${rule} · ${reason}`),
    tooltip: reason,
    command: { title: 'Show', command: SHOW_STEP, arguments: [uri, line] },
    steps: [],
  }));
  const name = plain(workspace.asRelativePath(Uri.parse(uri)));
  return skipped ? [{ label: name, description: plain(`skipped: ${skipped}`), steps: [] }] : rows;
}

export function rowsOf(session: Session): Row[] {
  const plans = [...session.plans.values()];
  const headings = Object.entries(HEADINGS).flatMap(([effect, heading]) => {
    const byRule = new Map<string, Row[]>();
    for (const { uri, steps } of plans)
      for (const step of steps) if (step.effect === effect) addTo(byRule, step.rule, stepRow(session, uri, step));
    const kinds = [...byRule].map(([rule, rows]) =>
      ticked(
        session,
        group(`${effect} ${rule}`, KINDS.get(rule) ?? rule, rows, effect !== 'spelling' && rows.length <= MAX_UNFOLDED),
      ),
    );
    return kinds.length > 0 ? ticked(session, group(effect, heading, kinds, true)) : [];
  });
  const left = plans.flatMap((plan) => leftRows(session, plan));
  const leftAlone = {
    ...group('left', 'Left as it is', left, left.length <= MAX_UNFOLDED),
    iconPath: new ThemeIcon('info'),
  };
  return left.length > 0 ? [...headings, leftAlone] : headings;
}
