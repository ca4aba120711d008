import type { Expression } from '../../syntax/tree';
import { contains, unwrap } from '../../syntax/walk';
import { directory } from '../facts/directory';
import { isSameFile, isSameHolder, type Holder } from '../facts/file';
import { handleState, type HandleState } from '../facts/handle';
import { does, removes, type Argument, type IoCall, type Opening, type PathUse } from '../facts/ioCall';
import { lastStat } from '../facts/lastStat';
import { listedName, withoutDots } from '../facts/listing';
import { isPathObject } from '../facts/objectClass';
import { unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import type { Flow } from './flow';
import { setHandle } from './holders';

const MAX_HOLDERS = 4;

const pathOf = (handle: Value): Value | undefined => (isPathObject(handle) ? handle : handle.get(handleState)?.path);

/** Notes that a variable now holds a handle on a known path. */
export function noteHolder(flow: Flow, holder: Holder, value: Value): void {
  const path = value.get(handleState) && pathOf(value);
  if (!path) return;
  const others = (flow.fileFacts(path.key).holders ?? []).filter((it) => !isSameHolder(it, holder));
  flow.noteFile(path.key, { holders: [...others.slice(1 - MAX_HOLDERS), holder] });
}

/** The same for a handle in a field, which lives as long as the variable at the start of `place` keeps its value. */
export function noteHolderOfField(flow: Flow, place: Expression, handle: Value): void {
  const node = unwrap(place);
  const symbol = node.kind === 'variable' ? flow.names.symbols.of(node) : undefined;
  const container = symbol && flow.peek(symbol)?.key;
  if (symbol && container) noteHolder(flow, { symbol, inField: { container, handle } }, handle);
  else if (node.kind === 'subscript' || node.kind === 'method')
    noteHolderOfField(flow, node.kind === 'method' ? node.invocant : node.base, handle);
}

/** The handles that are open on a path at a call. */
function openHandles(flow: Flow, call: IoCall, path: Value): [PerlSymbol | undefined, Value, HandleState][] {
  return (flow.fileFacts(path.key).holders ?? []).flatMap(({ symbol, inField }) => {
    if ((symbol.scope && !contains(symbol.scope, call.node)) || (call.opening && symbol === call.handle?.symbol))
      return [];
    const held = flow.read(symbol);
    if (inField && held.key !== inField.container) return [];
    const value = inField ? flow.current(inField.handle) : held;
    const handle = value.get(handleState);
    const isOpen = handle && !handle.closedBy && !handle.hasEscaped && isSameFile(pathOf(value), path);
    return isOpen ? [[inField ? undefined : symbol, value, handle]] : [];
  });
}

/** A value with what the state knows of its file, to carry into a list. */
export function itemWithFileFacts(flow: Flow, value: Value): Value {
  const { isDirectory, isLink } = flow.fileFacts(value.key);
  const entry = value.get(listedName);
  const item = value.with(directory, isLink ? undefined : (value.get(directory) ?? isDirectory));
  return entry ? withoutDots(item, flow.fileFacts(entry.key).excludedDots ?? 0) : item;
}

export function addPath(flow: Flow, call: IoCall, { node, value, parameter }: Argument): void {
  const file = flow.fileFacts(value.key);
  const isTarget =
    parameter === 'TO' || parameter === 'OUTPUT' || does(call, 'makeDirectory', 'makeTree', 'write', 'append');
  let unflushed: PathUse['unflushed'];
  let heldBy: Opening | undefined;
  for (const [holder, , { unflushedBy, mayBeClosed = false, openings, isUncertain }] of openHandles(
    flow,
    call,
    value,
  )) {
    if (!isUncertain) heldBy = openings[0];
    if (unflushedBy && unflushedBy.start > flow.lastFork) unflushed = { print: unflushedBy, holder, mayBeClosed };
  }
  const path: PathUse = {
    node,
    value: value.get(listedName) ? itemWithFileFacts(flow, value) : value,
    file,
    isTarget,
    onlyUse: undefined,
    heldBy,
    unflushed,
  };
  // A first `push` would make room for seventeen, in every call that is kept.
  if (call.paths.length === 0) call.paths = [path];
  else call.paths.push(path);
}

const FOLLOWS_LINKS = /^(?:stat|-[^lt])$/;

/** Whether its path is a directory once a call has succeeded. */
export const showsDirectory = (call: IoCall): boolean =>
  call.row.opens?.kind === 'directory' || does(call, 'makeDirectory', 'makeTree', 'list');

/** Applies a call to what is known of files. */
export function affectFiles(flow: Flow, call: IoCall): void {
  const { name, node, paths } = call;
  if (FOLLOWS_LINKS.test(name) || name === 'lstat' || name === '-l') noteStat(flow, call);
  if (does(call, 'run')) flow.lastFork = node.start;
  for (const { value, isTarget } of paths) {
    if (showsDirectory(call)) flow.noteFile(value.key, { isDirectory: node, isAbsent: undefined });
    else if (removes(call) || name === 'symlink') flow.forgetFile(value.key);
    else if (isTarget && flow.fileFacts(value.key).isAbsent) flow.noteFile(value.key, { isAbsent: undefined });
    if (name === 'symlink' && value === paths[1]?.value) flow.noteFile(value.key, { isLink: node });
    else if (name === 'chdir') flow.noteFile(value.key, { isParent: node });
    else if (!does(call, 'test') && name !== 'symlink') noteParent(flow, call, value);
    if (!call.opening?.mode?.truncates) continue;
    for (const [symbol, held, handle] of openHandles(flow, call, value))
      setHandle(flow, { symbol, value: held }, { ...handle, clobberedBy: node });
  }
}

function noteParent(flow: Flow, { node }: IoCall, { key }: Value): void {
  const end = key.lastIndexOf('/');
  if (end > 0) flow.noteFile(key.slice(0, end), { isParent: node });
}

/** `_` stands for the file of the last `stat`, `lstat` or test. */
function noteStat(flow: Flow, { name, node, handle, paths }: IoCall): void {
  const underscore = flow.special.lastStat;
  const isReused = handle?.symbol === underscore;
  if (isReused && name !== '-T' && name !== '-B') return;
  const path = isReused ? handle.value.get(lastStat)?.path : paths[0]?.value;
  flow.write(underscore, unknown().set(lastStat, { path, followedLinks: FOLLOWS_LINKS.test(name) ? node : undefined }));
}
