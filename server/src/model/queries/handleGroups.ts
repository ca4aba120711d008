import { hasModifier, statementOf, type PlacedStatement } from '../../syntax/position';
import { lastFrom } from '../../syntax/sorted';
import type { Block, Node, Span, Variable, Word } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import { Model } from '../model';
import { callsByHandle } from './handles';
import { bySub, extentOf, lifetimeIn, statementsOver, type Lifetime, type Mention } from './lifetime';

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

function openedFirst(group: Group, block: Block): LocalGroup | undefined {
  const lifetime = lifetimeIn(group.mentions, statementsOver(block, extentOf(group.mentions)));
  return lifetime.isOpenedFirst ? { ...group, lifetime } : undefined;
}

/** Splits the mentions of one sub among their opens, if each lies in the scope of one. */
function declaredAtOpens(mentions: Mention[]): LocalGroup[] | undefined {
  const groups: Group[] = [];
  for (const mention of mentions) {
    const current = groups.at(-1);
    const scope = current && contains(current.scope, mention.node) ? current.scope : scopeOfOpen(mention);
    if (!scope) return undefined;
    if (scope === current?.scope) current.mentions.push(mention);
    else groups.push({ mentions: [mention], scope, declaredBefore: undefined });
  }
  const local = groups.map((group) => openedFirst(group, statementOf(group.mentions[0].node).parent));
  return local.every((group) => group !== undefined) ? local : undefined;
}

/** One variable for some mentions, declared in a block before the first of them. */
export function declaredIn(block: Block, [first, ...rest]: Mention[]): Group | undefined {
  const declaredBefore = first && (lastFrom(block.statements, first.node.start) as PlacedStatement | undefined);
  if (!declaredBefore) return undefined;
  return { mentions: [first, ...rest], scope: { start: declaredBefore.start, end: block.end }, declaredBefore };
}

function declaredAhead(mentions: Mention[]): LocalGroup[] | undefined {
  const extent = extentOf(mentions);
  const holdsAll = (it: Node): boolean => it.kind === 'block' && contains(it, extent) && it.parent?.kind !== 'call';
  const block = mentions[0] && (closest(mentions[0].node, holdsAll) as Block);
  const group = block && declaredIn(block, mentions);
  const local = group && openedFirst(group, block);
  return local && [local];
}

/** Nothing if a sub uses the handle without opening it first. */
export function localGroups(mentions: readonly Mention[]): LocalGroup[] | undefined {
  const groups = [...bySub(mentions).values()].map((own) => declaredAtOpens(own) ?? declaredAhead(own));
  return groups.every((some) => some !== undefined) ? groups.flat() : undefined;
}

/** The stretches in which the handle may be open: from an open to a close in the same block, or else to its end. */
export function openStretches({ mentions, lifetime, scope }: LocalGroup): Span[] {
  const extent = extentOf(mentions);
  const end = lifetime.isLeftOpen ? scope.end : extent.end;
  // A use after a close shows that other code opens it again.
  if (lifetime.isUsedClosed) return [{ start: extent.start, end }];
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
