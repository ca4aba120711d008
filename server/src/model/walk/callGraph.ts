// Which unit calls which, by name alone.
import { addTo } from '../../common/collections';
import type { Sub } from '../../syntax/tree';
import type { Names } from '../names/names';
import type { Unit } from '../names/units';

const namesCalled = new WeakMap<object, Map<string, number>>();

/** The subs of the file that a unit names, each with how often. The methods of `$self` count as never. */
function termsOf(names: Names, { stamp, terms }: Unit): ReadonlyMap<string, number> {
  let counts = namesCalled.get(stamp);
  if (counts) return counts;
  namesCalled.set(stamp, (counts = new Map<string, number>()));
  for (const term of names.subs.size > 0 ? terms : []) {
    const isMethod = term.kind === 'method';
    const callee = isMethod ? names.subs.get(names.qualify(term.name, term.start)) : names.subCalledBy(term);
    if (callee?.name && callee.sub?.body) counts.set(callee.name, (counts.get(callee.name) ?? 0) + Number(!isMethod));
  }
  return counts;
}

export class CallGraph {
  private readonly callees = new Map<Unit, Unit[]>();
  /** How often each sub is named, in a call or otherwise. */
  readonly mentions = new Map<Unit, number>();
  /** A unit comes after those that it calls, and after the subs that are written in it. */
  readonly calleesFirst: Unit[] = [];

  constructor(names: Names) {
    const inner = new Map<Sub | undefined, Unit[]>();
    for (const unit of names.units.values()) {
      const callees: Unit[] = [];
      for (const [name, count] of termsOf(names, unit)) {
        const callee = names.subs.get(name) as Unit;
        this.mentions.set(callee, (this.mentions.get(callee) ?? 0) + count);
        if (count > 0 || callee.touchesFiles) callees.push(callee);
      }
      this.callees.set(unit, callees);
      if (unit.sub) addTo(inner, unit.outer, unit);
    }
    const seen = new Set<Unit>();
    const below = (unit: Unit): readonly Unit[] => this.calleesOf(unit).concat(inner.get(unit.sub) ?? []);
    visitBelow(names.units.get(undefined) as Unit, below, seen, (unit) => this.calleesFirst.push(unit));
  }

  calleesOf(unit: Unit): readonly Unit[] {
    return this.callees.get(unit) ?? [];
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
