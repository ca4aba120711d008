import { addTo, memoize } from '../../common/collections';
import { ANSWER_BY_STATUS, PLAIN_FILTERS, WORKS_ON_FILES } from '../../reference/commands';
import { PRINTERS } from '../../reference/functions';
import { soundsLike } from '../../reference/guesses';
import { assignmentOf, isCallOf, isWholeStatement, neighbour, statementOf, targetOf } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { countWhile } from '../../syntax/sorted';
import type { Node, Sub } from '../../syntax/tree';
import { closest, outermost } from '../../syntax/walk';
import { fileKeyOf } from '../facts/file';
import { does, type IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { assignedValue } from '../names/references';
import { callersOf, isDroppedByCallers } from './callers';
import { filesOf } from './commandFiles';
import { isUnchecked } from './failure';
import { callsIn, precedes, runsBefore } from './order';
import { Reach, namedSubAround } from './search';
import { nextMention } from './variables';

// What a program does about the exit status of a command.

const statusReads = memoize(
  (model: Model) =>
    new Reach(
      model,
      ['?', '^CHILD_ERROR_NATIVE'].flatMap((name) => model.names.symbols.findGlobal('$', name)?.references ?? []),
    ),
);

/** The commands that tell of a failure by their status alone. */
export const plainCommands = memoize((model: Model): IoCall[] =>
  model
    .callsTo('system', 'readpipe')
    .filter((call) => !model.diesByItself(call) && !model.names.moduleOf(call.name, call.node.start)),
);

/** How many calls after a command are searched for one that counts on it. */
const NEAR = 60;

const callsBySub = memoize((model: Model) => {
  const calls = new Map<Sub | undefined, IoCall[]>();
  for (const call of model.calls) if (call.paths.length > 0 || does(call, 'run')) addTo(calls, call.sub, call);
  for (const some of calls.values()) some.sort((a, b) => a.node.start - b.node.start);
  return calls;
});

/** The next calls on paths, and commands, in the same sub. */
export function callsAfter(model: Model, { sub, node }: IoCall): IoCall[] {
  const calls = callsBySub(model).get(sub) ?? [];
  const from = countWhile(calls, (it) => it.node.start < node.end);
  return calls.slice(from, from + NEAR);
}

/** Whether `$?` is looked at before another command has set it. */
export function readsStatus(model: Model, call: IoCall): boolean {
  const next = callsAfter(model, call).find((it) => does(it, 'run') && runsBefore(model, call.node, it.node));
  const end = next?.node.start ?? (call.sub ?? model.tree.root).end;
  return statusReads(model).isFrom(namedSubAround(call.node), { start: call.node.end, end });
}

export function isStatusDropped(model: Model, call: IoCall): boolean {
  const { fate } = model.outcomeOf(call);
  const isDropped =
    fate === 'dropped' || fate === 'unread' || isDroppedByCallers(model, call) || isOnlyShown(model, call);
  const callers = isDropped && fate === 'returned' && call.sub ? callersOf(model, call.sub) : [];
  const looksAfter = (site: Node): boolean => statusReads(model).isInside(neighbour(statementOf(site), 1) ?? site);
  return isDropped && !readsStatus(model, call) && !callers.some(looksAfter);
}

/** Whether the output of backticks is printed, and no more. */
function isOnlyShown(model: Model, { name, node }: IoCall): boolean {
  const isPrinted = (it: Node): boolean =>
    isCallOf(
      closest(it, ({ kind }) => kind !== 'string' && kind !== 'list'),
      ...PRINTERS,
    );
  const assignment = assignmentOf(node);
  const target = assignment && isWholeStatement(assignment) ? targetOf(assignment) : undefined;
  const uses =
    target?.kind === 'variable' ? model.names.symbols.of(target).references.filter((it) => !assignedValue(it)) : [node];
  return name === 'readpipe' && uses.length < NEAR && uses.every(isPrinted);
}

export interface Reliance {
  call: IoCall;
  how: 'uses' | 'replaces' | 'removes';
}

/** The first call that counts on the success of a command; `tested` if the script looks for its file first. */
export function relianceOn(model: Model, command: IoCall): Reliance | 'tested' | undefined {
  const { redirected, made, copied } = filesOf(command);
  // A file that is there only for the command is no loss.
  const inputs = copied.filter((key) => !soundsLike(key, 'temporaryFile') && !isMadeBefore(model, command, key));
  const has = (keys: readonly string[], wanted: readonly string[]): boolean =>
    keys.some((it) => wanted.some((key) => fileKeyOf(key) === fileKeyOf(it)));
  for (const call of callsAfter(model, command)) {
    const files = does(call, 'run') ? filesOf(call) : undefined;
    const paths =
      does(call, 'enter') || call.opening?.kind === 'directory'
        ? []
        : call.paths.flatMap(({ value, isTarget }) => (isTarget ? [] : value.key));
    const [removed, given] = files
      ? [files.removed, files.given]
      : does(call, 'delete', 'removeTree')
        ? [paths, []]
        : [[], paths];
    const tests = files
      ? files.programs.every((it) => ANSWER_BY_STATUS.has(it)) && model.outcomeOf(call).fate !== 'dropped'
      : does(call, 'test') || call.inner.some((it) => does(it, 'test'));
    // A call that is checked tells of a file that is missing, but not of one that is empty.
    const outputs = (files ?? (tests || isUnchecked(model, call))) ? [...redirected, ...made] : redirected;
    const replaces =
      does(call, 'move', 'copy') ||
      files?.programs.some((it) => /^(?:moves|copies)$/.test(WORKS_ON_FILES.get(it) ?? ''));
    const how = has(removed, inputs)
      ? 'removes'
      : has(given, outputs)
        ? replaces && has(given, redirected)
          ? 'replaces'
          : 'uses'
        : undefined;
    const onlyShows =
      files &&
      !tests &&
      !files.changesFiles &&
      call.name === 'system' &&
      files.programs.every((it) => PLAIN_FILTERS.has(it));
    if (how && !onlyShows && precedes(model, command.node, call.node)) return tests ? 'tested' : { call, how };
  }
  return undefined;
}

function isMadeBefore(model: Model, { node, sub }: IoCall, key: string): boolean {
  const makes = (call: IoCall): boolean =>
    does(call, 'run')
      ? filesOf(call).redirected.includes(key)
      : call.paths.some(({ value, isTarget }) => isTarget && value.key === key);
  return callsIn(model, { start: sub?.start ?? 0, end: node.start }, NEAR).some(makes);
}

const isShift = (node: Node | undefined, of: Node): boolean =>
  node?.kind === 'binary'
    ? node.operator === '>>' && node.operands[0] === of
    : node?.kind === 'assignment' && node.operator === '>>=' && node.target === of;

/** The `>> 8` that is all that is seen of the status of a `system`. */
export function shiftOfStatus(model: Model, call: IoCall): Node | undefined {
  const whole = outermost(call.node);
  const assignment = assignmentOf(call.node);
  const target = assignment && isWholeStatement(assignment) ? targetOf(assignment) : undefined;
  const symbol = target?.kind === 'variable' ? model.names.symbols.of(target) : undefined;
  const first = symbol ? nextMention(symbol, call.node.end) : whole;
  if (!first || !isShift(first.parent, first) || readsStatus(model, call)) return undefined;
  const isOverwritten =
    first.parent?.kind === 'assignment' || isSameCode(assignmentOf(first.parent as Node)?.target, first);
  const isAll =
    !symbol || isOverwritten || symbol.references.every((it) => it.start < first.start || isShift(it.parent, it));
  return isAll ? first.parent : undefined;
}
