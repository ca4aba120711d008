// Which uses of a bareword handle can become one lexical, and whether the program is sure to do the same then.
import { memoize } from '../../common/collections';
import { countWhile, lastFrom } from '../../syntax/sorted';
import { hasModifier, statementOf, subAround, type PlacedStatement } from '../../syntax/surroundings';
import type { Block, Node, Span, Variable, Word } from '../../syntax/tree';
import { closest, contains, findInside } from '../../syntax/walk';
import type { Model } from '../model';
import type { PerlSymbol } from '../names/symbols';
import { callsReaching } from './callers';
import { isNamedInText, symbolicHandles } from './handleNames';
import { callsByHandle } from './handles';
import { isOpenedFirstIn, isOpenedFirstInFile, waysLeftOpen, type Mention } from './lifetime';
import { isUsedElsewhere } from './linking';
import { barewordOf, opens } from './openings';
import { mayBeSkipped } from './order';
import { namedSubAround, Reach } from './search';
import { isLibrary } from './undefinedNames';
import { sharesPackage, stringEvals, unseenCode } from './unseenCode';

/** Mentions that can become one variable. */
export interface HandleGroup {
  mentions: [Mention, ...Mention[]];
  /** Where that variable can be seen. */
  scope: Span;
  /** The statement to declare it before; nothing where the first open declares it. */
  declaredBefore: PlacedStatement | undefined;
  /** `proved`: nothing can tell the difference. `doubtful`: code that is not shown may well use the name. */
  sameness: 'proved' | 'likely' | 'doubtful';
}

function mentionAt(model: Model, reference: Variable | Word): Mention | undefined {
  const { parent } = reference;
  // `\*LOG` is a reference to the handle, and so is a lexical.
  const isReference = reference.kind === 'variable' && parent?.kind === 'unary' && parent.operator === '\\';
  const node = isReference ? parent : reference;
  const call = callsByHandle(model).get(node);
  if (call?.name === 'open' && call.args.length < 2) return undefined;
  if (isReference) return parent.parent?.kind === 'assignment' ? undefined : { node, call };
  return reference.kind === 'word' && call?.form !== 'function' && call ? { node, call } : undefined;
}

/** Where `open my $fh` would be seen, if it can be declared there. */
function scopeOfOpen({ node, call }: Mention): Span | undefined {
  if (!call?.opening || node.kind !== 'word') return undefined;
  const statement = statementOf(node);
  if (hasModifier(statement)) return undefined;
  let part: Node = call.node;
  for (; part.parent && part.parent.kind !== 'statement' && part.parent.kind !== 'branch'; part = part.parent) {
    const { parent } = part;
    const alwaysRuns = parent.kind === 'logical' ? parent.operands[0] === part : parent.kind !== 'ternary';
    if (!alwaysRuns && statement.kind !== 'if') return undefined;
  }
  if (statement.kind === 'statement') return { start: statement.end, end: statement.parent.end };
  return part.parent?.kind === 'branch' ? { start: part.parent.body.start, end: statement.end } : undefined;
}

type Candidate = Omit<HandleGroup, 'sameness'>;

/** Splits the mentions among their opens, if each lies in the scope of one. */
function splitAtOpens(mentions: Mention[]): Candidate[] | undefined {
  const groups: Candidate[] = [];
  const current = new Map<Node | undefined, Candidate>();
  for (const mention of mentions) {
    const sub = subAround(mention.node);
    const group = current.get(sub);
    if (group && contains(group.scope, mention.node)) {
      group.mentions.push(mention);
      continue;
    }
    const scope = scopeOfOpen(mention);
    if (!scope) return undefined;
    const opened: Candidate = { mentions: [mention], scope, declaredBefore: undefined };
    groups.push(opened);
    current.set(sub, opened);
  }
  return groups;
}

function extentOf({ mentions }: Pick<Candidate, 'mentions'>): Span {
  return { start: mentions[0].node.start, end: (mentions.at(-1) ?? mentions[0]).node.end };
}

function statementsOver({ statements }: Block, { start, end }: Span): Node[] {
  return statements.slice(
    countWhile(statements, (it) => it.end <= start),
    countWhile(statements, (it) => it.start < end),
  );
}

/** The stretches in which the handle may be open: from an open to a close in the same block, or else to `end`. */
function openStretches({ mentions }: Candidate, end: number): Span[] {
  const stretches: Span[] = [];
  let opened: Node | undefined;
  for (const { node, call } of mentions) {
    if (call?.opening) opened ??= node;
    const statement = statementOf(node);
    const isSureClose =
      call?.name.startsWith('close') && statement.kind === 'statement' && statement.start === call.node.start;
    if (!opened || !isSureClose || statement.parent !== statementOf(opened).parent) continue;
    stretches.push({ start: statementOf(opened).end, end: node.end });
    opened = undefined;
  }
  return opened ? [...stretches, { start: opened.end, end }] : stretches;
}

const lineNumbers = memoize(({ names }: Model) => names.symbols.findGlobal('$', '.')?.references ?? []);

/** The uses of `$.` that no loop over a handle stands around, and which so count the lines of whatever was read last. */
const looseLineNumbers = memoize((model: Model) =>
  lineNumbers(model).filter(
    (reference) =>
      !closest(reference, (it) => it.kind === 'while' && !!it.condition && !!findInside(it.condition, isRead)),
  ),
);

const isRead = ({ kind }: Node): boolean => kind === 'readline';

/** The calls on a handle that may be a name in a string. */
const symbolicUses = memoize((model: Model) => {
  const isStrict =
    model.names.modules.has('strict') && !model.names.uses.some((it) => it.module === 'strict' && it.keyword === 'no');
  return new Reach(model, isStrict ? [] : symbolicHandles(model).map(({ node }) => node));
});

const closesStandardHandle = memoize((model: Model) =>
  model.callsTo('close').some(({ handle }) => handle?.symbol?.name.startsWith('*STD')),
);

/** Whether anything can tell that the handle is closed early: a lock, a command, a descriptor that is passed on. */
function holdsMoreThanAFile({ mentions }: Candidate): boolean {
  return mentions.some(
    ({ call }) =>
      !call ||
      /^(?:flock|fileno|fcntl)$/.test(call.name) ||
      (call.opening && !/file|directory/.test(call.opening.kind)),
  );
}

/** The unseen code that may well use a handle. A module may export its log, but hardly a handle for others to open and read. */
function likelyUsers(model: Model, mentions: Mention[]): Reach {
  const { sharing, importing } = unseenCode(model);
  const isInput = mentions.some(({ call }) => call?.access === 'read' || call?.name === 'readdir');
  return isInput ? sharing : importing;
}

function isScript(model: Model, at: Node): boolean {
  return !isLibrary(model) && model.names.regionAt(at.start).packageName === 'main';
}

/** Judges a group that its first open declares; nothing if a lexical would do something else. */
function judgeDeclared(model: Model, group: Candidate, isInterrupted: boolean): HandleGroup | undefined {
  const { mentions, scope } = group;
  const first = mentions[0].node;
  const block = statementOf(first).parent;
  const { byExit, byDie } = waysLeftOpen(mentions, statementsOver(block, extentOf(group)));
  const outlivesAll = block === model.tree.root && scope.end === block.end && isScript(model, first);
  const reads = mentions.some(({ call }) => call?.name === 'readline');
  if (byExit && !outlivesAll) {
    const isKeptForOthers = mentions.length === 1 && (!isScript(model, first) || closesStandardHandle(model));
    if (isInterrupted || isKeptForOthers || holdsMoreThanAFile(group)) return undefined;
    // Without a close, the count of lines outlasts the scope, and goes on in the next file.
    if (reads && lineNumbers(model).length > 0) return undefined;
  }
  const sub = namedSubAround(first);
  const stretches = openStretches(group, byExit ? scope.end : extentOf(group).end);
  const runs = (code: Reach): boolean => stretches.some((stretch) => code.isFrom(sub, stretch));
  const isLeftToOthers = byExit && sharesPackage(model) && !mentions.at(-1)?.call?.name.startsWith('close');
  if (runs(likelyUsers(model, mentions)) || isLeftToOthers) return { ...group, sameness: 'doubtful' };
  const isProved =
    (outlivesAll ? !byExit || mentions.length > 1 : !byExit && !(byDie && holdsMoreThanAFile(group))) &&
    !isInterrupted &&
    mentions.every(({ call }) => call && !/^(?:select|write)$/.test(call.name)) &&
    !runs(unseenCode(model).any) &&
    !runs(symbolicUses(model)) &&
    !stringEvals(model).some((it) => contains(scope, it)) &&
    !(reads && looseLineNumbers(model).some((it) => !contains(scope, it)));
  return { ...group, sameness: isProved ? 'proved' : 'likely' };
}

function declaredAtOpens(model: Model, symbol: PerlSymbol, mentions: Mention[]): HandleGroup[] | undefined {
  const calls = callsReaching(model, symbol);
  const candidates = splitAtOpens(mentions) ?? [];
  const isInterrupted = (group: Candidate): boolean => {
    const { start, end } = extentOf(group);
    return (lastFrom(calls, end)?.start ?? -1) > start;
  };
  // A sub that only opens the bareword, or leaves it open, may do so for its caller.
  const isAnyInterrupted = candidates.some(isInterrupted);
  const groups = candidates.map((group) => {
    const isLeftOpen = !group.mentions.at(-1)?.call?.name.startsWith('close');
    const mayServeOthers = isLeftOpen && (isAnyInterrupted || (group.mentions.length === 1 && mentions.length > 1));
    return mayServeOthers ? undefined : judgeDeclared(model, group, isInterrupted(group));
  });
  return groups.length > 0 && groups.every((group) => group !== undefined) ? groups : undefined;
}

/** One variable for all the mentions, declared in the block that holds them, or else for the whole file. */
function hoisted(model: Model, mentions: HandleGroup['mentions']): HandleGroup | undefined {
  const { root } = model.tree;
  const first = mentions[0].node;
  const extent = extentOf({ mentions });
  const common = closest(
    first,
    (it) => it.kind === 'block' && contains(it, extent) && it.parent?.kind !== 'call',
  ) as Block;
  const code = statementsOver(common, extent);
  const isLocal =
    mentions.every(({ node }) => subAround(node) === subAround(first)) &&
    isOpenedFirstIn(mentions, code) &&
    !waysLeftOpen(mentions, code).byExit;
  if (!isLocal && !isOpenedFirstInFile(model, mentions, isScript(model, first))) return undefined;
  const block = isLocal ? common : root;
  const declaredBefore = lastFrom(block.statements, first.start) as PlacedStatement | undefined;
  // A file's lexical that no sub holds is gone once a library has loaded.
  const isFreedEarly = !isLocal && !isScript(model, first) && !mentions.some(({ node }) => subAround(node));
  if (!declaredBefore || isFreedEarly) return undefined;
  const sharing = likelyUsers(model, mentions);
  const isDoubtful = isLocal
    ? sharing.isFrom(namedSubAround(first), extent)
    : sharesPackage(model) || sharing.isFrom(undefined, root);
  const scope = { start: declaredBefore.start, end: block.end };
  return { mentions, scope, declaredBefore, sameness: isDoubtful ? 'doubtful' : 'likely' };
}

const groupsOf = memoize((model: Model) =>
  memoize((symbol: PerlSymbol): Map<Node, HandleGroup> => {
    const name = symbol.name.slice(1);
    if (symbol.hasHiddenUses || !/^\w+$/.test(name) || isNamedInText(model, name)) return new Map();
    const found = symbol.references.toSorted((a, b) => a.start - b.start).map((it) => mentionAt(model, it));
    const [first, ...rest] = found.every((mention) => mention !== undefined) ? found : [];
    if (!first) return new Map();
    const groups = declaredAtOpens(model, symbol, [first, ...rest]) ?? [hoisted(model, [first, ...rest]) ?? []].flat();
    // A `goto` that passes the open would leave a lexical undefined, and a call on that dies.
    if (groups.some(({ mentions }) => mentions.some(({ node }) => mayBeSkipped(model, mentions[0].node, node))))
      return new Map();
    return new Map(groups.flatMap((group) => group.mentions.map(({ node }) => [node, group])));
  }),
);

export function handleGroupOf(model: Model, bareword: Word): HandleGroup | undefined {
  const group = groupsOf(model)(model.names.symbols.of(bareword)).get(bareword);
  return group && isUsedElsewhere(model, bareword, group.sameness === 'doubtful') ? undefined : group;
}

/** The full names of the handles that a fix would rename, and that other code may find open. */
export function exposedBarewords(model: Model): string[] {
  const exposed = opens(model, 'open', 'sysopen', 'opendir').flatMap((call) => {
    const word = barewordOf(model, call);
    const group = word && groupsOf(model)(model.names.symbols.of(word)).get(word);
    const isPrivate = group?.sameness === 'proved' && group.mentions.at(-1)?.call?.name.startsWith('close');
    return word && group && !isPrivate ? model.names.qualify(word.name, word.start) : [];
  });
  return [...new Set(exposed)];
}
