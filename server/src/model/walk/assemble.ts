// Puts the findings of the walks together, and tells each open of its uses.
import type { CallSites } from '../effects/flow';
import { refuseTooMany } from '../effects/io';
import { handleState } from '../facts/handle';
import type { IoCall } from '../facts/ioCall';
import type { Names } from '../names/names';
import type { Callee, Unit } from '../names/units';
import type { Analysis } from './analysis';
import type { Walk } from './reuse';

export function assemble(
  names: Names,
  walks: ReadonlyMap<Unit, Walk>,
  firstWalks: Iterable<Walk>,
): Omit<Analysis, 'settled'> {
  const all = [...names.units.values()].flatMap((unit) => walks.get(unit) ?? []);
  for (const { openings } of [...all, ...firstWalks]) {
    for (const opening of openings.values()) Object.assign(opening, { uses: [], hasUnseenUses: false });
  }
  for (const { lost } of all) for (const opening of lost) opening.hasUnseenUses = true;
  const calls = inOrder(names, walks);
  refuseTooMany(calls.length);
  for (const call of calls) {
    if (call.opening ?? call.name === '&') continue;
    for (const opening of call.handle?.value.get(handleState)?.openings ?? []) opening.uses.push(call);
  }
  return {
    calls,
    lineUses: all.flatMap(({ found }) => found.lineUses),
    keptNames: all.flatMap(({ found }) => found.keptNames),
    stops: new Set(all.flatMap(({ found }) => found.stops)),
  };
}

/** The calls of a sub come where it is first called. */
function inOrder(names: Names, walks: ReadonlyMap<Unit, Walk>): IoCall[] {
  const calls: IoCall[] = [];
  const seen = new Set<Unit>();
  const pending: { own: IoCall[]; done: number; callees: Iterator<[Callee, CallSites], undefined> }[] = [];
  const enter = (unit: Unit | undefined): void => {
    const found = unit && !seen.has(unit) ? walks.get(unit)?.found : undefined;
    if (!unit || !found) return;
    seen.add(unit);
    pending.push({ own: found.calls, done: 0, callees: found.callees.entries() });
  };
  for (const unit of names.units.values()) {
    enter(unit);
    for (let last = pending.at(-1); last; last = pending.at(-1)) {
      const callee = last.callees.next().value;
      for (const end = callee?.[1].position ?? last.own.length; last.done < end;)
        calls.push(last.own[last.done++] as IoCall);
      if (callee) enter(names.unitOf(callee[0]));
      else pending.pop();
    }
  }
  return calls;
}
