import { callsReaching } from '../../model/callers';
import { lastFrom } from '../../syntax/sorted';
import { isLibrary } from '../../model/undefinedNames';
import { callsByHandle } from '../../model/handles';
import { memoize } from '../../model/collections';
import type { IoCall } from '../../model/ioCall';
import type { Model } from '../../model/model';
import type { PerlSymbol } from '../../model/names/symbols';
import { statementOf, subAround, type PlacedStatement } from '../../model/surroundings';
import type { Block, Node, Span, Variable, Word } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import type { Edit, Fix } from '../rule';
import { hasModifier, insertBefore, replace } from './edits';

/** One mention of a bareword handle. */
interface Use {
  node: Node;
  call: IoCall | undefined;
}

/** Uses that become one variable. */
interface Group {
  uses: Use[];
  /** Where that variable can be seen. */
  scope: Span;
  /** The statement to declare it before; nothing where the first open declares it. */
  declaredBefore: PlacedStatement | undefined;
  /** Whether a sub that uses the same bareword is called between the uses. */
  isInterrupted?: boolean;
}

/** Names that some string or format may use as a handle: `">&LOG"`, `'LOG'`, `*main::LOG`, `format LOG`. */
const namedInText = memoize(({ text }: Model) => {
  const mentions = text.matchAll(/(?:[<>]&=?\s*|::|\bformat\s+)(\w+)|(['"])(\w+)\2/g);
  return new Set(Array.from(mentions, (match) => match[1] ?? match[3]));
});

function useOf(model: Model, reference: Variable | Word): Use | undefined {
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
function scopeOfOpen({ node, call }: Use): Span | undefined {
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

/** Splits the uses among their opens, if each lies in the scope of one. */
function groupsAtOpens(uses: Use[], calls: Node[]): Group[] | undefined {
  const groups: Group[] = [];
  const current = new Map<Node | undefined, Group>();
  for (const use of uses) {
    const sub = subAround(use.node);
    const group = current.get(sub);
    if (group && contains(group.scope, use.node)) {
      group.uses.push(use);
      continue;
    }
    const scope = scopeOfOpen(use);
    if (!scope) return undefined;
    const opened = { uses: [use], scope, declaredBefore: undefined };
    groups.push(opened);
    current.set(sub, opened);
  }
  for (const group of groups) {
    const call = lastFrom(calls, group.uses.at(-1)?.node.start ?? 0);
    group.isInterrupted = call !== undefined && call.start > (group.uses[0]?.node.start ?? 0);
  }
  // A sub that leaves the bareword open may do so for its caller.
  if (groups.some((group) => group.isInterrupted) && !groups.every(isClosed)) return undefined;
  return groups.every(
    (group) => isClosed(group) || ((group.uses.length > 1 || uses.length === 1) && !mustStayOpen(group)),
  )
    ? groups
    : undefined;
}

const isClosed = ({ uses }: Group): boolean => /^close/.test(uses.at(-1)?.call?.name ?? '');

/** A lexical closes with its scope, which would end a lock or wait for a command. */
function mustStayOpen({ uses }: Group): boolean {
  return uses.some(({ call }) => call?.name === 'flock' || call?.name === 'fileno' || call?.opening?.kind === 'pipe');
}

function hoistedGroup(model: Model, uses: Use[]): Group | undefined {
  const [first] = uses;
  const last = uses.at(-1);
  // Using a bareword that is not open only warns; using an undefined lexical dies.
  const mayBeUnopened = uses.some(
    ({ call }) => !call?.opening && (call?.handle?.state?.isUncertain ?? call?.name === 'fileno'),
  );
  if (!first || !last || mayBeUnopened) return undefined;
  const sub = subAround(first.node);
  const isLocal = uses.every(
    ({ node, call }) => subAround(node) === sub && (call?.opening ?? call?.handle?.state?.openings.length),
  );
  const common = closest(
    first.node,
    (it) => it.kind === 'block' && contains(it, last.node) && it.parent?.kind !== 'call',
  );
  const group: Group = { uses, scope: model.tree.root, declaredBefore: undefined };
  const block = isLocal && isClosed(group) && common ? (common as Block) : model.tree.root;
  const statement = lastFrom(block.statements, first.node.start) as PlacedStatement | undefined;
  if (!statement || (!first.call?.opening && !subAround(first.node))) return undefined;
  return { uses, scope: { start: statement.start, end: block.end }, declaredBefore: statement };
}

const groupsOf = memoize((model: Model) =>
  memoize((symbol: PerlSymbol): Map<Node, Group> => {
    const found = symbol.references.toSorted((a, b) => a.start - b.start).map((it) => useOf(model, it));
    const name = symbol.name.slice(1);
    const isKnown = !symbol.hasHiddenUses && /^\w+$/.test(name) && !namedInText(model).has(name);
    if (!isKnown || !found.every((use) => use !== undefined)) return new Map();
    const groups = groupsAtOpens(found, callsReaching(model, symbol)) ?? [hoistedGroup(model, found) ?? []].flat();
    return new Map(groups.flatMap((group) => group.uses.map((use) => [use.node, group])));
  }),
);

function nameFor(model: Model, bareword: string, { scope, uses }: Group): string {
  const { names } = model;
  const start = uses[0]?.node.start ?? scope.start;
  const isTaken = (name: string): boolean =>
    /^\$(?:[ab_]|\d.*)$/.test(name) ||
    names.visible(name, start) !== undefined ||
    (name !== `$${bareword.toLowerCase()}` && names.visible(`*${name.slice(1).toUpperCase()}`, start) !== undefined) ||
    names.isDeclaredIn(name, { start, end: scope.end });
  const base = `$${bareword.toLowerCase()}`;
  let name = base;
  for (let n = 1; isTaken(name); n++) name = `${base}_fh${n > 1 ? String(n) : ''}`;
  return name;
}

/** Perl reads `print $out <IN>` as a read, but `print $out <$in>` as a comparison. */
function followsScalarHandle(term: Node): boolean {
  const outer = closest(term, ({ start }) => start !== term.start);
  return outer?.kind === 'call' && outer.indirect?.kind === 'variable' && outer.args[0]?.start === term.start;
}

function rename(model: Model, { node }: Use, name: string): Edit {
  const { parent } = node;
  if (parent?.kind === 'readline' && followsScalarHandle(parent)) return replace(parent, `readline(${name})`);
  if (parent?.kind !== 'call' || parent.indirect !== node) return replace(node, name);
  // Only before a string or a variable is `print $fh` sure to be read as a handle.
  if (parent.args.length === 0) return replace(node, `{${name}} $_`);
  return replace(node, /^\s+(?:["'$@]|<<["'A-Z])/.test(model.text.slice(node.end, node.end + 80)) ? name : `{${name}}`);
}

/** Turns a bareword handle into a lexical, where all its uses are known. */
export function toLexicalHandle(model: Model, bareword: Word): Fix | undefined {
  const group = groupsOf(model)(model.names.symbols.of(bareword)).get(bareword);
  const [open, ...rest] = group?.uses ?? [];
  if (!group || !open) return undefined;
  // Other files can name a bareword that is left open.
  const isScript = !isLibrary(model) && model.names.regionAt(bareword.start).packageName === 'main';
  if (!isClosed(group) && (model.names.loadsOtherFiles || (rest.length === 0 && !isScript))) return undefined;
  const name = nameFor(model, bareword.name, group);
  const { declaredBefore } = group;
  const declaration = declaredBefore
    ? [insertBefore(model, declaredBefore, `my ${name};`), rename(model, open, name)]
    : [replace(open.node, `my ${name}`)];
  const isAtTop = statementOf(bareword).parent === model.tree.root;
  const isPlain = group.uses.every(({ call }) => call && !/^(?:select|write)$/.test(call.name));
  return {
    title: `Use the lexical handle ${name}`,
    edits: [...declaration, ...rest.map((use) => rename(model, use, name))],
    isSafe:
      !declaredBefore &&
      !group.isInterrupted &&
      isPlain &&
      (isClosed(group) || (isAtTop && isScript && rest.length > 0)),
  };
}
