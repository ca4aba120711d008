import { cached } from '../common/collections';
import type { Point } from './flowGraph';

// Which points of a graph lie on every path to another, by the iterative method of Cooper, Harvey and Kennedy.

export interface Dominance {
  /** Its place in an order in which only a loop leads backwards. */
  rank: number;
  /** The last point that lies on every path here. */
  parent: Dominance;
  /** The last outcome of a condition that does, this point included. */
  guard: Dominance | undefined;
  point: Point;
  /** Those that it lies before on every path have the numbers from `first`, and are `count` with itself. */
  first: number;
  count: number;
}

function inReversePostorder(entry: Point): Point[] {
  const order: Point[] = [];
  const seen = new Set([entry]);
  const pending = [{ point: entry, rest: entry.next.length }];
  for (let last = pending.at(-1); last; last = pending.at(-1)) {
    const next = last.rest > 0 ? last.point.next[--last.rest] : undefined;
    if (!next) {
      order.push(last.point);
      pending.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      pending.push({ point: next, rest: next.next.length });
    }
  }
  return order.reverse();
}

function commonOf(first: Dominance, second: Dominance): Dominance {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.rank > b.rank) a = a.parent;
    else b = b.parent;
  }
  return a;
}

/** A point that is never reached has no entry. */
export function dominatorsOf(entry: Point): ReadonlyMap<Point, Dominance> {
  const known = new Map<Point, Dominance>();
  const order = inReversePostorder(entry);
  for (let isChanged = true; isChanged;) {
    isChanged = false;
    order.forEach((point, rank) => {
      // From the last on, so that a long chain of `elsif` costs no more than its length.
      const parent = point.previous.reduceRight<Dominance | undefined>((common, it) => {
        const other = known.get(it);
        return common && other ? commonOf(common, other) : (common ?? other);
      }, undefined);
      const own = cached(known, point, () => ({ rank, point, guard: undefined, first: 0, count: 1 }) as Dominance);
      isChanged ||= own.parent !== (parent ?? own);
      own.parent = parent ?? own;
    });
  }
  const all = [...known.values()].slice(1);
  for (const { parent, count } of all.toReversed()) parent.count += count;
  const taken = new Map<Dominance, number>();
  for (const it of all) {
    it.first = it.parent.first + (taken.get(it.parent) ?? 1);
    taken.set(it.parent, (taken.get(it.parent) ?? 1) + it.count);
    it.guard = it.point.kind === 'true' || it.point.kind === 'false' ? it : it.parent.guard;
  }
  return known;
}

export const dominates = (a: Dominance, b: Dominance): boolean => a.first <= b.first && b.first < a.first + a.count;
