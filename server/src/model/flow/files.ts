import { contains } from '../../syntax/walk';
import type { Argument, IoCall, PathUse } from '../ioCall';
import type { PerlSymbol } from '../names/symbols';
import { unknown, type HandleState, type Value } from '../value';
import type { Flow } from './flow';

const MAX_HOLDERS = 4;
const CREATORS = /^(?:mkdir|File::Path::(?:make_path|mkpath)|Path::Tiny::(?:mkdir|spew|append|touch))$/;

/** Notes that a variable now holds a handle on a known path. */
export function noteHolder(flow: Flow, symbol: PerlSymbol, value: Value): void {
  const [opening, other] = value.handle?.openings ?? [];
  if (!opening?.target || other || opening.kind !== 'file') return;
  const others = (flow.fileFacts(opening.target.key).holders ?? []).filter((holder) => holder !== symbol);
  flow.noteFile(opening.target.key, { holders: [...others.slice(1 - MAX_HOLDERS), symbol] });
}

/** The handles that are open on a path at a call. */
function openHandles(flow: Flow, call: IoCall, path: Value): [PerlSymbol, Value, HandleState][] {
  return (flow.fileFacts(path.key).holders ?? []).flatMap((holder) => {
    if ((holder.scope && !contains(holder.scope, call.node)) || (call.opening && holder === call.handle?.symbol))
      return [];
    const value = flow.read(holder);
    const { handle } = value;
    const isOpen = handle && !handle.closedBy && !handle.hasEscaped && handle.openings[0]?.target?.key === path.key;
    return isOpen ? [[holder, value, handle]] : [];
  });
}

/** A value with what the state knows of its file, to carry into a list. */
export function itemWithFileFacts(flow: Flow, value: Value): Value {
  const { isDirectory, isLink } = flow.fileFacts(value.key);
  const entry = value.rare?.entry;
  const item = value.with({ directory: isLink ? undefined : (value.directory ?? isDirectory) });
  if (!entry) return item;
  return item.withRare({
    entry: { ...entry, excludedDots: entry.excludedDots | (flow.fileFacts(entry.key).excludedDots ?? 0) },
  });
}

export function addPath(flow: Flow, call: IoCall, { node, value, parameter }: Argument): void {
  const file = flow.fileFacts(value.key);
  const isTarget = parameter === 'TO' || CREATORS.test(call.name);
  let unflushed: PathUse['unflushed'];
  for (const [holder, , { unflushedBy }] of openHandles(flow, call, value)) {
    if (unflushedBy && unflushedBy.start > flow.lastFork) unflushed = { print: unflushedBy, holder };
  }
  const path: PathUse = {
    node,
    value: value.rare?.entry ? itemWithFileFacts(flow, value) : value,
    file,
    isTarget,
    unflushed,
  };
  // A first `push` would make room for seventeen, in every call that is kept.
  if (call.paths.length === 0) call.paths = [path];
  else call.paths.push(path);
  const use = value.rare?.parameter === undefined ? undefined : flow.parameters[value.rare.parameter];
  if (use && !flow.isRehearsal)
    use.asPath ??= { isTarget, needsExactText: call.name !== 'open' || call.args.length > 2 };
}

const FOLLOWS_LINKS = /^(?:stat|-[^lt])$/;

/** Applies a call to what is known of files. */
export function affectFiles(flow: Flow, call: IoCall): void {
  const { name, node, paths } = call;
  if (FOLLOWS_LINKS.test(name) || name === 'lstat' || name === '-l') noteStat(flow, call);
  if (name === 'readpipe') flow.lastFork = node.start;
  for (const { value, isTarget } of paths) {
    if (name === 'opendir' || (CREATORS.test(name) && /mk|make/.test(name)))
      flow.noteFile(value.key, { isDirectory: node, isAbsent: undefined });
    else if (/unlink|rename|rm|move|mv|symlink/.test(name)) flow.forgetFile(value.key);
    else if (isTarget && flow.fileFacts(value.key).isAbsent) flow.noteFile(value.key, { isAbsent: undefined });
    if (!call.opening?.mode?.truncates) continue;
    for (const [holder, held, handle] of openHandles(flow, call, value)) {
      flow.refine(holder, held.with({ handle: { ...handle, clobberedBy: node } }));
    }
  }
}

/** `_` stands for the file of the last `stat`, `lstat` or test. */
function noteStat(flow: Flow, call: IoCall): void {
  const { lastStat } = flow.analysis;
  const { name, node, handle } = call;
  if (handle?.symbol !== lastStat) {
    const followedLinks = FOLLOWS_LINKS.test(name) ? node : undefined;
    flow.refine(lastStat, unknown({ rare: { followedLinks, lastPath: call.paths[0]?.value } }));
    return;
  }
  if (name === '-T' || name === '-B') flow.refine(lastStat, handle.value.withRare({ followedLinks: node }));
}
