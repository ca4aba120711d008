// Whether a program may mean to carry on when a call fails, so that a new `die` would stop a run that is going well.
import { addTo, memoize } from '../../common/collections';
import { HAVE_PLAIN_STATUS } from '../../reference/commands';
import { contextOf, loopDrivenBy } from '../../syntax/context';
import { closestInSub, isCallOf, loopAround, neighbour, statementOf, subAround } from '../../syntax/surroundings';
import type { Node, Sub } from '../../syntax/tree';
import { closest, findInside, flatten, unwrap } from '../../syntax/walk';
import type { IoCall, Opening } from '../facts/ioCall';
import { BOTH_DOTS, listedName } from '../facts/listing';
import type { Model } from '../model';
import { signalHandlers } from '../names/implicitCalls';
import { callSites } from './callers';
import { isSurelyOpen, openingsOf } from './calls';
import { programOf } from './commands';
import { findVariable, mentionsErrno } from './failure';
import { writtenPath } from './openings';

const NAMES_CLEANUP =
  /^DE(?:STROY|MOLISH)$|clean_?up|tear_?down|^_?(?:clean|tidy|purge)|(?:^|_)(?:err(?:or)?|fatal|abort|bail(?:out)?|die|fail(?:ed|ure)?|panic|quit|exit|sig\w*)(?:_|$)/i;

const isEndOfRun = (node: Node): boolean =>
  node.kind === 'call' &&
  (/^(?:die|(?:Carp::)?(?:croak|confess))$/.test(node.name) ||
    (node.name === 'exit' && node.args.some((status) => status.kind !== 'number' || status.value !== 0)));

const endsInFailure = (block: Node): boolean => {
  const last = block.kind === 'block' && block.parent ? block.statements.at(-1) : undefined;
  return last?.kind === 'statement' && isEndOfRun(last.expression);
};

const failureHandlers = memoize(
  (model: Model) =>
    new Set<Node | undefined>(
      // What a missing file leads to is ordinary work.
      model.calls
        .filter(({ name }) => /^[a-z]/.test(name) && !/^(?:readline|readdir|eof|stat|lstat|glob|system)$/.test(name))
        .map((call) => model.outcomeOf(call).onFailure),
    ),
);

/** Whether a node stands, in its own sub, in code that runs at the end or after something went wrong. */
function standsInCleanup(model: Model, node: Node): boolean {
  const isCleanup = (it: Node): boolean =>
    (it.kind === 'bareBlock' && (it.phase === 'END' || it.phase === 'defer')) ||
    (it.parent?.kind === 'try' && it.parent.body !== it) ||
    (it.kind === 'branch' && findVariable(model, it.condition, '$@') !== undefined) ||
    (failureHandlers(model).has(it) && !model.callAt(node)?.opening) ||
    endsInFailure(it);
  return (
    (failureHandlers(model).has(node) && !model.callAt(node)?.opening) || closestInSub(node, isCleanup) !== undefined
  );
}

/** Whether a sub is there for cleaning up, or any chain of calls to it starts in such code. */
const cleansUp = memoize((model: Model) => {
  const verdicts = new Map<Sub, boolean>();
  const sitesOf = (sub: Sub): Node[] => callSites(model).get(sub) ?? [];
  const showsIt = (sub: Sub): boolean =>
    NAMES_CLEANUP.test(sub.name ?? '') ||
    signalHandlers(model.names).has(sub) ||
    sitesOf(sub).some((site) => standsInCleanup(model, site));
  return (start: Sub): boolean => {
    const callees = new Map<Sub, Sub | undefined>([[start, undefined]]);
    for (const sub of callees.keys()) {
      if (verdicts.get(sub) === false) continue;
      if (verdicts.get(sub) ?? showsIt(sub)) {
        for (let it: Sub | undefined = sub; it; it = callees.get(it)) verdicts.set(it, true);
        return true;
      }
      for (const caller of sitesOf(sub).map(subAround)) if (caller && !callees.has(caller)) callees.set(caller, sub);
    }
    for (const sub of callees.keys()) verdicts.set(sub, false);
    return false;
  };
});

/** Whether a call may run as the program winds up, where a `die` skips the rest and hides the first error. */
export function isInCleanup(model: Model, { node }: IoCall): boolean {
  const isCleanupSub = (it: Node): boolean => it.kind === 'sub' && cleansUp(model)(it);
  return standsInCleanup(model, node) || closest(node, isCleanupSub) !== undefined;
}

/** The same text for the same path, where the flow cannot tell. */
function pathKeys(model: Model, call: IoCall): string[] {
  const written = writtenPath(call)?.map((piece) => (typeof piece === 'string' ? piece : model.source(piece)));
  return [...call.paths.slice(0, 1).map(({ value }) => value.key), ...(written ? [written.join('')] : [])];
}

const callsByPath = memoize((model: Model) => {
  const found = new Map<string, IoCall[]>();
  for (const call of model.calls) for (const key of new Set(pathKeys(model, call))) addTo(found, key, call);
  return found;
});

const MAX_NEIGHBOURS = 200;

function othersOnPath(model: Model, call: IoCall): IoCall[] {
  return pathKeys(model, call)
    .flatMap((key) => callsByPath(model).get(key)?.slice(0, MAX_NEIGHBOURS) ?? [])
    .filter((other) => other !== call);
}

const runsBefore = (a: IoCall, b: IoCall): boolean => a.sub === b.sub && a.node.start < b.node.start;

/** Whether the program has just made the file, or has made sure that it is there. */
export function isKnownToExist(model: Model, call: IoCall): boolean {
  const earlier = othersOnPath(model, call).filter((other) => runsBefore(other, call));
  const last = earlier.findLast(({ name, opening }) => opening ?? /^-[efsrd]$|unlink|rename|move/.test(name));
  if (!last || call.paths[0]?.file.isAbsent) return false;
  const guard = statementOf(last.node);
  if (last.opening)
    return guard.kind === 'statement' && guard.parent.end >= call.node.end && last.opening.mode?.creates === true;
  return (
    last.name.startsWith('-') &&
    guard.end >= call.node.end &&
    !/\b(?:or|unless|not)\b|\|\||!/.test(model.code({ start: guard.start, end: last.node.end + 4 }))
  );
}

/** Whether the next statement looks at the outcome in another way, or tries another way to the same end. */
function isFollowedUp(model: Model, call: IoCall): boolean {
  const statement = statementOf(call.node);
  const [before, next] = [neighbour(statement, -1), neighbour(statement, 1)];
  const head = next?.kind === 'if' && next.branches[0].body.kind === 'block' ? next.branches[0].condition : next;
  if (!head) return false;
  const sources = new Set(call.paths.map(({ node }) => model.source(node)));
  const usesPath = (code: Node | undefined, names: RegExp): boolean =>
    code !== undefined &&
    findInside(code, (it) => {
      const other = model.callAt(it);
      return !!other && names.test(other.name) && other.paths.some(({ node }) => sources.has(model.source(node)));
    }) !== undefined;
  const readsErrno =
    mentionsErrno(model, head) &&
    !findInside(head, (it) => !!model.callAt(it) && !isCallOf(it, 'die', 'warn', 'print', 'croak'));
  if (readsErrno || usesPath(head, /^-[edflr]$/)) return true;
  if (call.name === 'rmdir') return usesPath(before, /^unlink$/) || usesPath(head, /^unlink$/);
  return /^(?:unlink|chmod|chown)$/.test(call.name) && usesPath(head, /^(?:rmdir|unlink|File::Path::r.*)$/);
}

/** A counter or a cache: the program reads a file that only it writes, and that is missing in the first run. */
export function isMissingAtFirst(model: Model, call: IoCall): boolean {
  if (call.opening?.kind !== 'file' || call.opening.mode?.creates || isKnownToExist(model, call)) return false;
  return othersOnPath(model, call).some((other) => other.opening?.mode?.creates && !runsBefore(other, call));
}

/** `my $line = <$in> // ''`, `if (<$in>)`: the code after the open is ready for a handle that gives nothing. */
function hasDefaultForRead({ opening }: IoCall): boolean {
  const read = opening?.uses.find(({ access }) => access)?.node;
  const parent = read?.parent;
  return (
    parent?.kind === 'logical' &&
    parent.operands[0] === read &&
    /^(?:\|\||\/\/)$/.test(parent.operator) &&
    /string|number/.test(parent.operands[1].kind)
  );
}

function failsOnlyByMistake(model: Model, opening: Opening): boolean {
  if (!HAVE_PLAIN_STATUS.has(programOf(opening.target))) return false;
  if (opening.mode?.writes) return true;
  // A reader that stops early kills the command with SIGPIPE.
  return opening.uses.some(({ name, node }) => {
    const loop = loopDrivenBy(node);
    const leaves = loop && findInside(loop.body, (it) => isCallOf(it, 'last', 'goto', 'close'));
    return (
      name === 'readline' &&
      (contextOf(node) === 'list' || (loop && !leaves) || model.callAt(node)?.separator.isNothing)
    );
  });
}

export function mayCloseFail(model: Model, opening: Opening): boolean {
  return opening.kind === 'pipe' && !failsOnlyByMistake(model, opening);
}

function mayFailOnHandle(model: Model, call: IoCall): boolean {
  const { name, args } = call;
  if (!isSurelyOpen(model, call)) return true;
  if (name === 'close') return openingsOf(call).some((opening) => mayCloseFail(model, opening));
  // A pipe or a terminal cannot seek or lock, and a seek back from the end fails on a short file.
  const seeksBack = name === 'seek' && args[2]?.value.number !== 0 && (args[1]?.value.number ?? -1) < 0;
  return seeksBack || openingsOf(call).some(({ kind, target }) => kind !== 'file' || target?.key.startsWith('/dev/'));
}

/** Whether the file shows that a call may fail in a good run, in a way that no test of `$!` can allow for. */
export function mayFailByDesign(model: Model, call: IoCall): boolean {
  const isProbe = closestInSub(call.node, ({ kind }) => kind === 'eval' || kind === 'try') !== undefined;
  if (isProbe || isInCleanup(model, call) || isFollowedUp(model, call)) return true;
  if (call.opening) return isMissingAtFirst(model, call) || hasDefaultForRead(call);
  if (call.handle) return mayFailOnHandle(model, call);
  // A listing has directories in it, and `.` and `..` first of all.
  const entry = call.paths[0]?.value.get(listedName);
  return entry !== undefined && (entry.excludedDots & BOTH_DOTS) !== BOTH_DOTS;
}

const SAYS_BACKUP = /(?:[._-](?:bak|backup|old|orig|prev\w*|save\w*|\d+)|~)$|backup/i;

/** Whether a copy or a rename puts an older version aside, which need not exist yet. */
export function putsAside(model: Model, call: IoCall): boolean {
  const [from, to] = flatten(call.args.map(({ node }) => node)).map((node) =>
    model.source(unwrap(node)).replace(/["']/g, ''),
  );
  if (from === undefined || to === undefined || isKnownToExist(model, call)) return false;
  const target = call.args[1]?.value.text ?? to;
  const isNumbered = loopAround(call.node) !== undefined && /[-+] ?1\b|[._]\$\w+$/.test(`${to}\n${from}`);
  return to.startsWith(from) || SAYS_BACKUP.test(target) || /old|bak|prev/i.test(to) || isNumbered;
}
