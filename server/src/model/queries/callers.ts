import { addTo, memoize } from '../../common/collections';
import { subAround } from '../../syntax/position';
import type { Node, Sub } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { classesOf, methodCalls, writtenClassOf } from '../names/classes';
import { implicitSubs } from '../names/implicitCalls';
import { outcomeOf } from './outcome';

/** Where each sub of the file is called by name. */
export const callSites = memoize(({ names }: Model) => {
  const sites = new Map<Sub, Node[]>();
  for (const term of names.namedTerms) {
    const sub = names.subCalledBy(term)?.sub;
    if (sub) addTo(sites, sub, term);
  }
  return sites;
});

/** Where a sub is called by its name, as a function or as a method. */
export function callersOf(model: Model, sub: Sub): Node[] {
  const asMethod = sub.name ? methodCalls(model.names).get(sub.name) : undefined;
  return [...(callSites(model).get(sub) ?? []), ...(asMethod ?? [])];
}

/** The sub of this file that a call runs: by its name, or as the only method of that name. */
export function calleeOf({ names }: Model, call: Node): Sub | undefined {
  if (call.kind === 'call' || call.kind === 'word') return names.subCalledBy(call)?.sub;
  if (call.kind !== 'method') return undefined;
  const [only = '', other] = classesOf(names).byMethod.get(call.name) ?? [];
  return (
    names.subs.get(`${writtenClassOf(names, call.invocant) ?? ''}::${call.name}`) ??
    (other ? undefined : names.subs.get(only))
  )?.sub;
}

/** Whether a result is that of its sub, which this file calls, and never looks at. */
export function isDroppedByCallers(model: Model, { node, sub }: IoCall): boolean {
  if (!sub || outcomeOf(model.names, node).fate !== 'returned') return false;
  const fates = callersOf(model, sub).map((it) => outcomeOf(model.names, it).fate);
  return fates.includes('dropped') && fates.every((fate) => fate === 'dropped' || fate === 'returned');
}

const isReference = ({ parent }: Node): boolean => parent?.kind === 'unary' && parent.operator === '\\';

/** How the code at some places can come to run. */
export interface Ways {
  /** The calls that lead there, directly or through other subs, in the order in which they end. */
  calls: Node[];
  /** Whether it can run through a reference to a sub. */
  byCallback: boolean;
  /** Whether it can run at any point, as a handler or a destructor does. */
  byHook: boolean;
}

export function waysTo(model: Model, places: readonly Node[]): Ways {
  const subs = new Set(places.flatMap((it) => subAround(it) ?? []));
  const calls: Node[] = [];
  for (const sub of subs) {
    for (const site of callersOf(model, sub)) {
      calls.push(site);
      const caller = subAround(site);
      if (caller) subs.add(caller);
    }
  }
  const isAtEnd = (it: Node): boolean => it.kind === 'bareBlock' && it.phase === 'END';
  return {
    calls: calls.sort((a, b) => a.end - b.end),
    byCallback: [...subs].some((sub) => sub.name === undefined) || calls.some(isReference),
    byHook:
      [...subs].some((sub) => implicitSubs(model.names).has(sub)) ||
      [...places, ...calls].some((it) => closest(it, isAtEnd)),
  };
}
