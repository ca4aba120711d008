// Which unit calls which, by name alone.
import { addTo } from '../../common/collections';
import type { Sub } from '../../syntax/tree';
import { classesOf, writtenClassOf } from '../names/classes';
import type { Names } from '../names/names';
import type { Unit } from '../names/units';

/** A method with no file operation is followed only if it is no longer than an accessor or a plain constructor. */
const MAX_PLAIN_METHOD = 6;
/** A name that more classes have is followed only where the text shows the class. */
const MAX_NAMESAKES = 4;

const namesCalled = new WeakMap<object, Map<string, number>>();

/** The subs of the file that a unit names, each with how often. A sub that may be one of its methods counts as never. */
function termsOf(names: Names, { stamp, terms, methods }: Unit): ReadonlyMap<string, number> {
  let counts = namesCalled.get(stamp);
  if (counts) return counts;
  namesCalled.set(stamp, (counts = new Map<string, number>()));
  if (names.subs.size === 0) return counts;
  for (const { name, invocant } of methods) {
    const exact = `${writtenClassOf(names, invocant) ?? ''}::${name}`;
    const all = names.subs.has(exact) ? [exact] : (classesOf(names).byMethod.get(name) ?? []);
    for (const it of all.length > MAX_NAMESAKES ? [] : all) if (names.subs.get(it)?.sub?.body) counts.set(it, 0);
  }
  for (const term of terms) {
    const callee = names.subCalledBy(term);
    if (callee?.name && callee.sub?.body) counts.set(callee.name, (counts.get(callee.name) ?? 0) + 1);
  }
  return counts;
}

export class CallGraph {
  private readonly callees = new Map<Unit, Unit[]>();
  /** The units that have a file operation, or call one that does. */
  private readonly nearFiles: Set<Unit>;
  /** How often each sub is named, in a call or otherwise. */
  readonly mentions = new Map<Unit, number>();
  /** A unit comes after those that it calls, and after the subs that are written in it. */
  readonly calleesFirst: Unit[] = [];

  constructor(names: Names, seeds: Iterable<Unit>) {
    const inner = new Map<Sub | undefined, Unit[]>();
    const callers = new Map<Unit, Unit[]>();
    for (const unit of names.units.values()) {
      for (const [name, count] of termsOf(names, unit)) {
        const callee = names.subs.get(name) as Unit;
        this.mentions.set(callee, (this.mentions.get(callee) ?? 0) + count);
        addTo(callers, callee, unit);
      }
      if (unit.sub) addTo(inner, unit.outer, unit);
    }
    this.nearFiles = new Set(seeds);
    for (const unit of this.nearFiles) for (const caller of callers.get(unit) ?? []) this.nearFiles.add(caller);
    for (const [callee, all] of callers) {
      for (const unit of all)
        if (this.isFollowed(callee) || termsOf(names, unit).get(callee.name ?? '')) addTo(this.callees, unit, callee);
    }
    const seen = new Set<Unit>();
    const below = (unit: Unit): readonly Unit[] => this.calleesOf(unit).concat(inner.get(unit.sub) ?? []);
    visitBelow(names.units.get(undefined) as Unit, below, seen, (unit) => this.calleesFirst.push(unit));
  }

  calleesOf(unit: Unit): readonly Unit[] {
    return this.callees.get(unit) ?? [];
  }

  isNearFiles(unit: Unit): boolean {
    return this.nearFiles.has(unit);
  }

  isFollowed(unit: Unit): boolean {
    return (
      unit.sub?.body !== undefined &&
      (this.nearFiles.has(unit) ||
        (unit.name !== undefined && (unit.size <= MAX_PLAIN_METHOD || unit.name.endsWith('::new'))))
    );
  }
}

/** Visits each unit after those below it. It keeps a list, since a chain of calls can be as long as the file. */
export function visitBelow(
  top: Unit,
  below: (unit: Unit) => readonly Unit[],
  seen: Set<Unit>,
  visit: (unit: Unit) => void,
): void {
  if (seen.has(top)) return;
  seen.add(top);
  const pending = [{ unit: top, rest: below(top), next: 0 }];
  for (let last = pending.at(-1); last; last = pending.at(-1)) {
    const unit = last.rest[last.next++];
    if (!unit) {
      pending.pop();
      visit(last.unit);
    } else if (!seen.has(unit)) {
      seen.add(unit);
      pending.push({ unit, rest: below(unit), next: 0 });
    }
  }
}
