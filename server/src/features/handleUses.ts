// Where a handle is opened, and all that is done with it.
import { Model } from '../model/model';
import type { IoCall, Opening } from '../model/queries/calls';
import { callsByHandle, openingAt } from '../model/queries/handles';
import { opensElsewhere } from '../model/queries/linking';
import { handleState, type ExternalPlace } from '../model/queries/values';
import type { PerlSymbol } from '../model/queries/variables';
import { headOf } from '../syntax/position';
import type { Node, Span } from '../syntax/tree';
import { closest, contains, pathTo, unwrap } from '../syntax/walk';

export interface HandleMention {
  at: Span;
  access: IoCall['access'];
}

interface Subject {
  node: Node;
  symbol: PerlSymbol | undefined;
  openings: readonly Opening[];
}

function callOn(model: Model, node: Node): IoCall | undefined {
  return (
    callsByHandle(model).get(node) ??
    (node.parent?.kind === 'declaration' ? callsByHandle(model).get(node.parent) : undefined)
  );
}

/** The opens that the walk has found behind one mention of a handle. */
function openingsBehind(model: Model, node: Node): readonly Opening[] {
  const call = callOn(model, node);
  const assignment = closest(node, ({ kind }) => kind !== 'declaration');
  const assigned =
    assignment?.kind === 'assignment' && contains(assignment.target, node)
      ? model.callAt(unwrap(assignment.value))
      : undefined;
  const opening = call?.opening ?? assigned?.opening;
  return opening ? [opening] : (call?.handle?.value.get(handleState)?.openings ?? []);
}

function handleAt(model: Model, offset: number): Subject | undefined {
  // A cursor at the end of a name is still on it.
  for (const node of [offset, offset - 1].flatMap((it) => pathTo(model.tree.root, it).slice(-3).reverse())) {
    const symbol = node.kind === 'variable' || node.kind === 'word' ? model.names.symbols.of(node) : undefined;
    if (!symbol && node.kind !== 'subscript') continue;
    const known = openingsBehind(model, node);
    const likely = symbol && openingAt(model, symbol, node.start);
    if (known.length > 0 || likely || callOn(model, node))
      return { node, symbol, openings: known.length > 0 || !likely ? known : [likely] };
  }
  return undefined;
}

export function opensOfHandleAt(model: Model, offset: number): (Span | ExternalPlace)[] {
  const { node, openings = [] } = handleAt(model, offset) ?? {};
  if ((node?.kind === 'word' || node?.kind === 'variable') && openings.length === 0) return opensElsewhere(model, node);
  return openings.map(({ node: open, place }) => place ?? headOf(open));
}

/** A name that is opened several times is several handles. */
export function mentionsOfHandleAt(model: Model, offset: number): HandleMention[] {
  const subject = handleAt(model, offset);
  if (!subject) return [];
  const { node, symbol, openings } = subject;
  const isSame = (reference: Node): boolean => {
    const own = openingsBehind(model, reference);
    return own.length === 0 || openings.length === 0 || own.some((it) => openings.includes(it));
  };
  const calls = openings.flatMap((opening) => [model.openerOf(opening), ...opening.uses]);
  const elsewhere = calls
    .flatMap((call) => call?.handle?.node ?? [])
    .map((it) => (it.kind === 'declaration' ? it.target : it));
  return [...new Set([node, ...(symbol?.references.filter(isSame) ?? []), ...elsewhere])]
    .sort((a, b) => a.start - b.start)
    .map((it) => ({
      at: { start: it.start, end: it.end },
      access: callOn(model, it)?.access ?? (callOn(model, it)?.name === 'readdir' ? 'read' : undefined),
    }));
}
