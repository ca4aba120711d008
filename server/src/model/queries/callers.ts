import { addTo, memoize } from '../../common/collections';
import { subAround } from '../../syntax/surroundings';
import type { Node, Sub } from '../../syntax/tree';
import type { Model } from '../model';
import type { PerlSymbol } from '../names/symbols';

/** Where each sub of the file is called by name. */
export const callSites = memoize(({ names }: Model) => {
  const sites = new Map<Sub, Node[]>();
  for (const term of names.namedTerms) {
    const sub = names.subCalledBy(term)?.sub;
    if (sub) addTo(sites, sub, term);
  }
  return sites;
});

/** The calls that lead, directly or through other subs, to a use of a symbol. They are in the order of the text. */
export function callsReaching(model: Model, symbol: PerlSymbol): Node[] {
  const subs = new Set(symbol.references.map(subAround));
  const sites: Node[] = [];
  for (const sub of subs) {
    for (const site of (sub && callSites(model).get(sub)) ?? []) {
      sites.push(site);
      subs.add(subAround(site));
    }
  }
  return sites.sort((a, b) => a.start - b.start);
}
