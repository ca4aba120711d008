import { memoize } from '../../common/collections';
import { loopDrivenBy } from '../../syntax/context';
import { search } from '../../syntax/flowGraph';
import type { Node, Sub, Word } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { callSites } from './callers';
import { callsByHandle } from './handles';
import { endOf, graphOf } from './order';

const recursiveCalls = memoize((model: Model) =>
  memoize((sub: Sub) => (callSites(model).get(sub) ?? []).filter((it) => contains(sub, it))),
);

/** The call by which a sub runs its own open of a bareword again, while a loop of it has more to read from that. */
export function reentryDuringRead(model: Model, open: IoCall, bareword: Word): Node | undefined {
  const { sub } = open;
  const sites = sub ? recursiveCalls(model)(sub) : [];
  if (!sub || sites.length === 0) return undefined;
  const mentions = model.names.symbols.of(bareword).references.filter((it) => contains(sub, it));
  const uses = mentions.map((it) => callsByHandle(model).get(it));
  // `local *DIR` gives each call a handle of its own, and a second open or a seek may find the place again.
  if (uses.some((it) => !it || (it !== open && (it.opening ?? it.name.includes('seek'))))) return undefined;
  for (const { node } of uses as IoCall[]) {
    const loop = loopDrivenBy(node);
    const leadsBack = (site: Node): boolean => {
      const graph = graphOf(model, sub);
      return search([endOf(graph, site)], 'next', (it) => (it === endOf(graph, node) ? 'found' : true));
    };
    const site = loop && sites.find((it) => contains(loop.body, it) && leadsBack(it));
    if (site) return site;
  }
  return undefined;
}
