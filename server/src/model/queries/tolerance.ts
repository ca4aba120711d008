// Whether a program may mean to carry on when a call fails, so that a new `die` would stop a run that is going well.
import { memoize } from '../../common/collections';
import { HAVE_PLAIN_STATUS } from '../../reference/commands';
import { LOCK_NB } from '../../reference/constants';
import { soundsLike } from '../../reference/guesses';
import type { Action } from '../../reference/row';
import { contextOf, loopDrivenBy } from '../../syntax/context';
import { closestInSub, isCallOf, isComplaint, loopAround, neighbour, statementOf } from '../../syntax/position';
import { shapeOf } from '../../syntax/shape';
import type { Node, Sub } from '../../syntax/tree';
import { findInside, flatten, unwrap } from '../../syntax/walk';
import { does, type IoCall, type Opening } from '../facts/ioCall';
import { BOTH_DOTS, listedName } from '../facts/listing';
import type { Model } from '../model';
import type { PerlSymbol } from '../names/symbols';
import { callersOf, waysTo } from './callers';
import { isSurelyOpen, openingsOf } from './calls';
import { isInCleanup } from './cleanup';
import { programOf } from './commands';
import { isKnownToExist, isStillThere, mayBeMissing } from './existence';
import { mentionsErrno } from './failure';
import { hasFallback } from './fallbacks';
import { exitsOf } from './order';

/** Whether the next statement looks at the outcome in another way, or tries another way to the same end. */
export function isFollowedUp(model: Model, call: IoCall): boolean {
  const statement = statementOf(call.node);
  const [before, next] = [neighbour(statement, -1), neighbour(statement, 1)];
  const head = next?.kind === 'if' && next.branches[0].body.kind === 'block' ? next.branches[0].condition : next;
  if (!head) return false;
  const sources = new Set(call.paths.map(({ node }) => shapeOf(node)));
  const usesPath = (code: Node | undefined, ...actions: Action[]): boolean =>
    code !== undefined &&
    findInside(code, (it) => {
      const other = model.callAt(it);
      return !!other && does(other, ...actions) && other.paths.some(({ node }) => sources.has(shapeOf(node)));
    }) !== undefined;
  const readsErrno =
    mentionsErrno(model, head) &&
    !findInside(head, (it) => !!model.callAt(it) && !isComplaint(it) && !isCallOf(it, 'print'));
  if (readsErrno || usesPath(head, 'test')) return true;
  if (call.name === 'rmdir') return usesPath(before, 'delete') || usesPath(head, 'delete');
  return /^(?:unlink|chmod|chown)$/.test(call.name) && usesPath(head, 'delete', 'removeDirectory', 'removeTree');
}

function failsOnlyByMistake(model: Model, opening: Opening): boolean {
  if (!HAVE_PLAIN_STATUS.has(programOf(opening.target))) return false;
  if (opening.mode?.writes) return true;
  // A reader that stops early kills the command with SIGPIPE.
  return opening.uses.some(({ name, node }) => {
    const loop = loopDrivenBy(node);
    const leaves =
      loop &&
      (exitsOf(model, loop).some((it) => isCallOf(it, 'last', 'next', 'goto')) ||
        findInside(loop.body, (it) => isCallOf(it, 'close')));
    return (
      name === 'readline' &&
      (contextOf(node) === 'list' || (loop && !leaves) || model.callAt(node)?.separator.isNothing)
    );
  });
}

export function mayCloseFail(model: Model, opening: Opening): boolean {
  return opening.kind === 'pipe' && !failsOnlyByMistake(model, opening);
}

export const MAY_BE_CLOSED = 'The handle may not be open here, and the new check would then stop the script.';
export const IN_CLEANUP = 'This may run while the script ends or reports an error, where stopping would skip the rest.';
export const MAY_BE_MISSING = 'The script shows that this path may be missing in a good run.';
export const STATUS_IS_ANSWER = 'The command may end with another status than 0 in a good run.';

const closesUnknownHandle = memoize((model: Model) =>
  model.callsTo('close').some((it) => openingsOf(it).length === 0 && it.handle?.node.kind !== 'word'),
);

const isClosedByHook = memoize((model: Model) =>
  memoize(
    ({ references }: PerlSymbol) =>
      waysTo(
        model,
        references.filter(({ parent }) => isCallOf(parent, 'close')),
      ).byHook,
  ),
);

/** Whether a `close` that the walk does not follow may come first: one in a handler, or one of a copy. */
function mayBeClosedUnseen(model: Model, call: IoCall): boolean {
  const symbol = call.handle?.symbol;
  const hasCopy = openingsOf(call).some(({ hasUnseenUses }) => hasUnseenUses);
  return (hasCopy && closesUnknownHandle(model)) || (symbol !== undefined && isClosedByHook(model)(symbol));
}

const isInEval = (node: Node): boolean =>
  closestInSub(node, ({ kind }) => kind === 'eval' || kind === 'try') !== undefined;

const isCalledInEval = memoize((model: Model) => memoize((sub: Sub) => callersOf(model, sub).some(isInEval)));

function whyHandleMayFail(model: Model, call: IoCall): string | undefined {
  const { name, args } = call;
  if (!isSurelyOpen(call) || mayBeClosedUnseen(model, call)) return MAY_BE_CLOSED;
  if (name === 'close') return openingsOf(call).some((it) => mayCloseFail(model, it)) ? STATUS_IS_ANSWER : undefined;
  const seeksBack = name === 'seek' && args[2]?.value.number !== 0 && (args[1]?.value.number ?? -1) < 0;
  if (seeksBack) return 'A seek backwards fails on a short file, which the script may count on.';
  if (name === 'flock' && ((args[1]?.value.number ?? 0) & LOCK_NB) !== 0)
    return 'This lock fails whenever another process has it, and only you can tell what should happen then.';
  const isSpecial = openingsOf(call).some(({ kind, target }) => kind !== 'file' || target?.key.startsWith('/dev/'));
  return isSpecial ? 'The handle may be a pipe or a terminal, on which this call fails in a good run.' : undefined;
}

/** Scripts remove what may be there, and count on nothing being said if it is not. */
export function whyRemovalMayFail(model: Model, call: IoCall): string | undefined {
  if (call.name === 'rmdir')
    return 'rmdir fails on a directory that is missing or not empty, which the script may count on.';
  const isUnknown = call.name === 'unlink' && !isStillThere(model, call) && !mayBeMissing(model, call);
  return isUnknown
    ? 'Nothing shows whether the file is always there, and a missing one would stop the script.'
    : undefined;
}

/** Why a call may fail in a good run, in a way that no test of `$!` can allow for. */
export function whyMayFail(model: Model, call: IoCall): string | undefined {
  if (isInEval(call.node) || (call.sub && isCalledInEval(model)(call.sub)))
    return 'This runs in an eval, which may be there to try whether it works.';
  if (isInCleanup(model, call)) return IN_CLEANUP;
  if (isFollowedUp(model, call)) return 'The next statement looks at the outcome in another way.';
  if (call.opening && hasFallback(model, call))
    return 'The script tests the handle or what it reads, so it may be meant to go on without the file.';
  if (call.handle && !call.opening) return whyHandleMayFail(model, call);
  if (call.name === 'chdir' && call.args.length === 0)
    return 'A chdir with no argument fails where there is no home directory.';
  // A listing has directories in it, and `.` and `..` first of all.
  const entry = call.paths[0]?.value.get(listedName);
  if (!call.opening && entry && (entry.excludedDots & BOTH_DOTS) !== BOTH_DOTS)
    return 'The names come from a listing that has "." and ".." in it, on which the call fails.';
  const allowsForIt = call.name === 'unlink' || putsAside(model, call);
  return whyRemovalMayFail(model, call) ?? (!allowsForIt && mayBeMissing(model, call) ? MAY_BE_MISSING : undefined);
}

const SAYS_BACKUP = /(?:[._-](?:bak|backup|old|orig|prev\w*|save\w*|\d+)|~)$|backup/i;

/** Whether a copy or a rename puts an older version aside, which need not exist yet. */
export function putsAside(model: Model, call: IoCall): boolean {
  if (!does(call, 'copy', 'move')) return false;
  const [from, to] = flatten(call.args.map(({ node }) => node)).map((node) =>
    model.code(unwrap(node)).replace(/["'\s]/g, ''),
  );
  if (from === undefined || to === undefined || isKnownToExist(model, call)) return false;
  const target = call.args[1]?.value.text ?? to;
  const isNumbered = loopAround(call.node) !== undefined && /[-+]1\b|[._]\$\w+$/.test(`${to}\n${from}`);
  return to.startsWith(from) || SAYS_BACKUP.test(target) || soundsLike(to, 'backup') || isNumbered;
}
