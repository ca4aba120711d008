import { loopAround, statementOf } from '../../syntax/position';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { callsByHandle } from './handles';
import { runsBefore, searchableCallsIn } from './order';
import { namedSubAround, Reach } from './search';
import { unseenCode } from './unseenCode';

export interface PrintAfterClose {
  close: IoCall;
  print: IoCall;
}

/** Each costs a search of its handle's uses. */
const MAX_SELECTS = 50;

/** The plain prints that go to a selected handle which has been closed. */
export function printsToClosedSelection(model: Model): PrintAfterClose[] {
  const selects = model.callsTo('select').filter(({ args }) => args.length < 2);
  if (selects.length > MAX_SELECTS) return [];
  const changers = new Reach(
    model,
    selects.map(({ node }) => node),
  );
  return selects.flatMap(({ node, handle, sub }) => {
    const { references = [], hasHiddenUses } = handle?.symbol ?? {};
    const uses = references.map((it) => callsByHandle(model).get(it));
    const close = uses.find((it) => it?.name === 'close' && runsBefore(model, node, it.node));
    if (!close || hasHiddenUses || loopAround(close.node)) return [];
    const print = searchableCallsIn(model, { start: close.node.end, end: (sub ?? model.tree.root).end })?.find(
      (it) => /^(?:print|printf|say)$/.test(it.name) && !it.handle && runsBefore(model, close.node, it.node),
    );
    if (!print) return [];
    const around = namedSubAround(node);
    const end = (loopAround(print.node) ?? print.node).end;
    const [sinceSelect, sinceClose] = [
      { start: node.end, end },
      { start: close.node.end, end },
    ];
    const mayDiffer =
      changers.placesIn(around, { start: statementOf(node).start, end }).some((it) => it !== node) ||
      unseenCode(model).any.isFrom(around, sinceSelect) ||
      new Reach(model, references).isFrom(around, sinceClose);
    return mayDiffer ? [] : { close, print };
  });
}
