import { addTo, memoize } from '../../common/collections';
import { subAround } from '../../syntax/position';
import type { Call, Node, Span, Statement } from '../../syntax/tree';
import { contains, literalText } from '../../syntax/walk';
import { Flow } from '../effects/flow';
import { forget } from '../facts/derive';
import { handleState } from '../facts/handle';
import { Names } from '../names/names';
import type { PerlSymbol } from '../names/symbols';

// `goto` and its labels. A jump ahead is one more path to its label. A jump back starts a loop that has no rehearsal.

const gotosByLabel = memoize(({ gotos }: Names) => {
  const found = new Map<string | undefined, Call[]>();
  for (const call of gotos) if (call.name === 'goto') addTo(found, literalText(call.args[0]), call);
  return found;
});

/** Past so many slots, all that is known is dropped at once. */
const MAX_SEARCHED = 300;

/** A `redo` jumps back to the start of a block. */
export function enterLoopBody(flow: Flow, body: Node): void {
  if (flow.names.gotos.some((it) => it.name === 'redo' && contains(body, it))) forgetMentioned(flow, body);
}

export function reachLabel(flow: Flow, statement: Statement, label: string): void {
  const all = gotosByLabel(flow.names);
  const gotos = [...(all.get(label) ?? []), ...(statement.kind === 'label' ? (all.get(undefined) ?? []) : [])];
  flow.state = flow.labels.get(label)?.meet(flow.state) ?? flow.state;
  flow.labels.delete(label);
  const unseen = gotos.filter(
    (it) => it.start > statement.start || subAround(it) !== flow.sub || literalText(it.args[0]) === undefined,
  );
  if (unseen.length === 0) return;
  const isLoop = unseen.every((it) => it.start > statement.start && subAround(it) === flow.sub);
  forgetMentioned(flow, isLoop ? { start: statement.start, end: unseen.at(-1)?.end ?? 0 } : flow.tree.root);
}

function forgetMentioned(flow: Flow, loop: Span): void {
  const known = flow.state.changesSince(flow.emptyState);
  const isKept = (symbol: PerlSymbol): boolean =>
    symbol !== flow.special.topic && !symbol.references.some((it) => contains(loop, it));
  flow.state = flow.emptyState;
  flow.runOtherCode();
  for (const { slot, value } of known) {
    const symbol = slot < 0 ? undefined : flow.names.symbols.at(slot);
    if (symbol && value)
      flow.state = flow.state.set(
        slot,
        known.length <= MAX_SEARCHED && isKept(symbol) && !value.get(handleState)?.isCopied ? value : forget(value),
      );
  }
}
