// Questions about the variables and barewords that hold handles.
import { addTo, memoize } from '../../common/collections';
import { assignmentOf, targetOf } from '../../syntax/position';
import { lastFrom } from '../../syntax/sorted';
import type { Block, Node } from '../../syntax/tree';
import { flatten, pathTo } from '../../syntax/walk';
import { handleState } from '../facts/handle';
import type { IoCall, Opening } from '../facts/ioCall';
import type { Model } from '../model';
import type { PerlSymbol } from '../names/symbols';
import { runsBefore } from './order';

export const callsByHandle = memoize(
  (model: Model) =>
    new Map<Node, IoCall>(model.calls.flatMap((call) => (call.handle ? [[call.handle.node, call]] : []))),
);

/** The variable that an open puts its handle in. */
export function holderOf(model: Model, { handle, node }: IoCall): PerlSymbol | undefined {
  const assignment = handle ? undefined : assignmentOf(node);
  const [target] = assignment ? flatten([targetOf(assignment)]) : [];
  return target?.kind === 'variable' ? model.names.symbols.of(target) : handle?.symbol;
}

/** For each variable or bareword that holds a handle, the opens that it may come from. */
export const openingsByHolder = memoize((model: Model): Map<PerlSymbol, Opening[]> => {
  const found = new Map<PerlSymbol, Opening[]>();
  for (const call of model.calls) {
    const holder = call.opening && holderOf(model, call);
    if (holder && call.opening) addTo(found, holder, call.opening);
  }
  for (const { handle } of model.calls) {
    const openings = handle?.value.get(handleState)?.openings ?? [];
    if (handle?.symbol && openings.length > 0 && !found.has(handle.symbol)) found.set(handle.symbol, [...openings]);
  }
  return found;
});

/** The open that a holder most likely has at an offset: the last before it, or one in another sub. */
export function openingAt(model: Model, holder: PerlSymbol, offset: number): Opening | undefined {
  const openings = openingsByHolder(model).get(holder) ?? [];
  const isElsewhere = holder.isShared || (holder.declaration !== undefined && holder.declaration.start <= offset);
  return openings.findLast(({ node }) => node.start <= offset) ?? (isElsewhere ? openings[0] : undefined);
}

/** Whether a `close` surely runs between an open and an offset. */
export function isClosedAt(model: Model, { uses }: Opening, offset: number): boolean {
  const block = (pathTo(model.tree.root, offset).findLast(({ kind }) => kind === 'block') ?? model.tree.root) as Block;
  const last = lastFrom(block.statements, offset);
  return uses.some(
    ({ name, node }) =>
      name.startsWith('close') && runsBefore(model, node, last ?? block, last !== undefined && last.end <= offset),
  );
}
