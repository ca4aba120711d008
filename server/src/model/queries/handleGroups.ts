import { hasModifier, statementOf, type PlacedStatement } from '../../syntax/position';
import { lastFrom } from '../../syntax/sorted';
import type { Block, Node, Span, Variable, Word } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import { Model } from '../model';
import { callsByHandle } from './handles';
import { bySub, extentOf, lifetimeIn, type Lifetime, type Mention } from './lifetime';
import { runsWithStatement } from './order';

// How the mentions of a bareword handle can be shared out among lexicals, by their scopes alone.

/** Mentions that can become one variable. */
export interface Group {
  mentions: [Mention, ...Mention[]];
  /** Where that variable can be seen. */
  scope: Span;
  /** The statement to declare it before; nothing where the first open declares it. */
  declaredBefore: PlacedStatement | undefined;
}

/** A group that one sub opens for itself. */
export interface LocalGroup extends Group {
  lifetime: Lifetime;
}

/** Nothing for a mention that a lexical cannot stand in for. */
export function mentionAt(model: Model, reference: Variable | Word): Mention | undefined {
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
function scopeOfOpen(model: Model, { node, call }: Mention): Span | undefined {
  if (!call?.opening || node.kind !== 'word') return undefined;
  const statement = statementOf(node);
  if (hasModifier(statement)) return undefined;
  if (statement.kind === 'statement')
    return runsWithStatement(model, call.node) ? { start: statement.end, end: statement.parent.end } : undefined;
  const branch = closest(node, (it) => it.kind === 'branch' || it === statement);
  return branch?.kind === 'branch' ? { start: branch.body.start, end: statement.end } : undefined;
}

function openedFirst(model: Model, group: Group, block: Block): LocalGroup | undefined {
  const lifetime = lifetimeIn(model, group.mentions, block);
  return lifetime.isOpenedFirst ? { ...group, lifetime } : undefined;
}

/** Splits the mentions of one sub among their opens, if each lies in the scope of one. */
function declaredAtOpens(model: Model, mentions: Mention[]): LocalGroup[] | undefined {
  const groups: Group[] = [];
  for (const mention of mentions) {
    const current = groups.at(-1);
    const scope = current && contains(current.scope, mention.node) ? current.scope : scopeOfOpen(model, mention);
    if (!scope) return undefined;
    if (scope === current?.scope) current.mentions.push(mention);
    else groups.push({ mentions: [mention], scope, declaredBefore: undefined });
  }
  const local = groups.map((group) => openedFirst(model, group, statementOf(group.mentions[0].node).parent));
  return local.every((group) => group !== undefined) ? local : undefined;
}

/** One variable for some mentions, declared in a block before the first of them. */
export function declaredIn(block: Block, [first, ...rest]: Mention[]): Group | undefined {
  const declaredBefore = first && (lastFrom(block.statements, first.node.start) as PlacedStatement | undefined);
  if (!declaredBefore) return undefined;
  return { mentions: [first, ...rest], scope: { start: declaredBefore.start, end: block.end }, declaredBefore };
}

function declaredAhead(model: Model, mentions: Mention[]): LocalGroup[] | undefined {
  const extent = extentOf(mentions);
  const holdsAll = (it: Node): boolean => it.kind === 'block' && contains(it, extent) && it.parent?.kind !== 'call';
  const block = mentions[0] && (closest(mentions[0].node, holdsAll) as Block);
  const group = block && declaredIn(block, mentions);
  const local = group && openedFirst(model, group, block);
  return local && [local];
}

/** Nothing if a sub uses the handle without opening it first. */
export function localGroups(model: Model, mentions: readonly Mention[]): LocalGroup[] | undefined {
  const groups = [...bySub(mentions).values()].map((own) => declaredAtOpens(model, own) ?? declaredAhead(model, own));
  return groups.every((some) => some !== undefined) ? groups.flat() : undefined;
}

/** The code that may run while the handle is open. */
export function openStretches({ mentions, lifetime, scope }: LocalGroup): Span[] {
  const extent = extentOf(mentions);
  const after = lifetime.isLeftOpen ? [{ start: extent.end, end: scope.end }] : [];
  // A use after a close shows that other code opens it again.
  return [...lifetime.whileOpen, ...after, ...(lifetime.isUsedClosed ? [extent] : [])];
}
