import type { Node } from '../../syntax/tree';
import { isFileSize } from '../facts/fileSize';
import { handleState, loseSightOf, type HandleState } from '../facts/handle';
import { argumentFor, does, type Argument, type HandleUse, type IoCall } from '../facts/ioCall';
import { joinSlots } from '../facts/join';
import { selection } from '../facts/selection';
import { unknown, type Value } from '../facts/value';
import { codingAfterBinmode } from './data';
import { noteHolderOfField } from './files';
import type { Flow } from './flow';
import { loseCopies, setHandle } from './holders';
import { symbolOf } from './places';

export function describeHandle(flow: Flow, call: IoCall, { node, value }: Pick<Argument, 'node' | 'value'>): void {
  const known = value.get(handleState)?.hasEscaped ? undefined : value.get(handleState);
  // The row of such a method may be only a guess.
  const state = known && call.row.byName === 'whenLoaded' ? { ...known, isFromObject: true } : known;
  call.handle = { node, symbol: symbolOf(flow, node), value, state };
}

const NO_STATE: HandleState = { openings: [] };

/** Applies a call to the state of its handle. */
export function affectHandle(flow: Flow, call: IoCall, isOfMethod = false): void {
  if (call.name === 'select' && call.args.length < 2) select(flow, call);
  if (!call.handle) {
    if (call.access === 'write') call.selected = selectedHandle(flow, call);
    return;
  }
  const { symbol, value } = call.handle;
  // The arguments may have used the handle since it was looked at, as in `print $fh scalar <$fh>`.
  const current = (symbol && flow.peek(symbol)) ?? flow.current(value);
  const before = current.get(handleState) ?? NO_STATE;
  if (call.name === 'select') loseSightOf(before.openings);
  if (before.hasEscaped) loseCopies(flow, before);
  const changes = before.hasEscaped || symbol === flow.special.lastStat ? undefined : changesOf(call, before);
  const isWorthNoting =
    symbol &&
    (changes?.closedBy ??
      flow.inputOf(value) ??
      (call.name === 'readline' || call.name === 'read' || symbol.name === '*STDIN'));
  if (!changes || (before === NO_STATE && !isWorthNoting)) return;
  const after = setHandle(
    flow,
    { symbol, value: current },
    Object.assign({}, before, changes, isOfMethod && { isFromObject: true }),
  );
  if (!symbol) noteHolderOfField(flow, call.handle.node, after);
}

function select(flow: Flow, { handle }: IoCall): void {
  if (!handle) return;
  const { symbol: holder, value } = handle;
  flow.write(flow.special.selected, unknown().set(selection, holder && { holder, key: value.key }));
}

function selectedHandle(flow: Flow, { node }: IoCall): HandleUse | undefined {
  const { selected } = flow.special;
  const chosen = flow.peek(selected)?.get(selection) && flow.read(selected).get(selection);
  if (!chosen) return undefined;
  const value = flow.read(chosen.holder);
  const state = value.get(handleState);
  // A bareword stays the same handle, whatever is opened on it.
  const isSame = chosen.holder.name.startsWith('*') || value.key === chosen.key;
  return isSame && !state?.hasEscaped ? { node, symbol: chosen.holder, value, state } : undefined;
}

const isReadOnly = ({ openings }: HandleState): boolean =>
  openings.length > 0 && openings.every(({ mode }) => mode?.writes === false);

function changesOf(call: IoCall, before: HandleState): Partial<HandleState> | undefined {
  const { node, name } = call;
  switch (name) {
    case 'print':
    case 'printf':
    case 'say':
    case 'write':
      return {
        unflushedBy: before.mayAutoflush || isReadOnly(before) ? undefined : (before.unflushedBy ?? node),
        mayBeWritten: true,
        wasWritten: true,
        movedBy: undefined,
      };
    case 'syswrite':
      return { mayBeWritten: true, wasWritten: true, movedBy: undefined };
    case 'readline': {
      const exhaustedBy = before.exhaustedBy ?? (call.readsAll ? node : undefined);
      return {
        unflushedBy: undefined,
        bufferedBy: before.bufferedBy ?? node,
        wasRead: true,
        movedBy: undefined,
        exhaustedBy,
      };
    }
    case 'readdir':
      return call.readsAll ? { exhaustedBy: before.exhaustedBy ?? node } : undefined;
    case 'rewinddir':
    case 'seekdir':
      return { exhaustedBy: undefined, mayBeSpentBy: undefined };
    case 'read':
    case 'getc':
      return { unflushedBy: undefined, bufferedBy: before.bufferedBy ?? node, wasRead: true, movedBy: undefined };
    case 'eof':
      return { bufferedBy: before.bufferedBy ?? node };
    case 'sysread':
      return { wasRead: true, movedBy: undefined };
    case 'seek':
    case 'sysseek': {
      const whence = argumentFor(call, 'WHENCE')?.value.number;
      const position = argumentFor(call, 'POSITION')?.value;
      const leavesEnd = whence === 0 ? !position?.get(isFileSize) : whence === 2 && (position?.number ?? 0) < 0;
      const moved = { movedBy: leavesEnd ? node : undefined, exhaustedBy: undefined, mayBeSpentBy: undefined };
      return name === 'seek' ? { unflushedBy: undefined, bufferedBy: undefined, ...moved } : moved;
    }
    case 'truncate':
      return { unflushedBy: undefined, movedBy: undefined, mayBeWritten: true };
    case 'flock':
      return FLUSHED;
    case 'select':
      return UNBUFFERED;
    case 'binmode':
      return { unflushedBy: undefined, mayBeBinary: true, coding: codingAfterBinmode(call, before.coding) };
    case 'close':
    case 'closedir': {
      const isDirectory = before.openings[0]?.kind === 'directory';
      const doesClose = before.openings.length === 0 || isDirectory === (name === 'closedir');
      return doesClose
        ? { unflushedBy: undefined, bufferedBy: undefined, clobberedBy: undefined, closedBy: node, mayBeClosed: true }
        : undefined;
    }
    default:
      return does(call, 'flush')
        ? FLUSHED
        : does(call, 'autoflush')
          ? UNBUFFERED
          : call.access && changesByModule(call, before);
  }
}

const FLUSHED = { unflushedBy: undefined, bufferedBy: undefined };
const UNBUFFERED = { unflushedBy: undefined, mayAutoflush: true, mayBeWritten: true };

/** A function that takes only a handle uses it as the builtins do. One that takes a path too may set it up in its own way. */
function changesByModule(call: IoCall, before: HandleState): Partial<HandleState> {
  const { node, access, row } = call;
  const used = {
    ...FLUSHED,
    movedBy: undefined,
    mayBeBinary: does(call, 'digest') ? before.mayBeBinary : true,
    coding: undefined,
  };
  if (access === 'read')
    return { ...used, wasRead: true, exhaustedBy: before.exhaustedBy ?? (row.readsAll ? node : undefined) };
  const isBuffered = row.parameters.includes('HANDLE') && !before.mayAutoflush;
  return {
    ...used,
    mayBeWritten: true,
    wasWritten: true,
    unflushedBy: isBuffered ? (before.unflushedBy ?? node) : undefined,
  };
}

/** The last call was a read, and gave nothing. */
export function reachEnd(flow: Flow, read: Node): void {
  const symbol =
    flow.lastCall?.node === read && flow.lastCall.name === 'readline' ? flow.lastCall.handle?.symbol : undefined;
  const value = symbol && flow.peek(symbol);
  const state = value?.get(handleState);
  if (value && state?.openings.length && !state.exhaustedBy)
    setHandle(flow, { symbol, value }, { ...state, exhaustedBy: read });
}

/** A variable at the start of a round, given what it was before the loop and what a round leaves in it. */
export function inNextRound(before: Value | undefined, after: Value | undefined): Value | undefined {
  const joined = joinSlots(before, after);
  const state = joined?.get(handleState);
  const later = after?.get(handleState);
  if (!joined || !state || !later) return joined;
  const first = before?.get(handleState);
  const spent =
    later.exhaustedBy && !first?.exhaustedBy && first?.openings[0] === later.openings[0]
      ? { mayBeSpentBy: later.exhaustedBy }
      : undefined;
  const closed = later.closedBy && first && !first.closedBy ? { closedInRoundBefore: later.closedBy } : undefined;
  return (spent ?? closed) ? joined.with(handleState, { ...state, ...spent, ...closed }) : joined;
}

/** A handle that is at the end of its input if it is so in another state. */
export function endedAs(value: Value | undefined, other: Value | undefined): Value | undefined {
  const [state, exhaustedBy] = [value?.get(handleState), other?.get(handleState)?.exhaustedBy];
  return value && state && exhaustedBy ? value.with(handleState, { ...state, exhaustedBy }) : value;
}
