import { joinSlots } from './join';
import type { Value } from './value';

const BITS = 3;
const WIDTH = 1 << BITS;
const MASK = WIDTH - 1;

type Trie = readonly (Trie | Value | undefined)[];
const EMPTY: Trie = new Array<undefined>(WIDTH).fill(undefined);

/** Each slot has a twin, `~slot`, which lies beside it so that both are set in one step. */
const indexOf = (slot: number): number => (slot < 0 ? 2 * ~slot + 1 : 2 * slot);
const slotAt = (index: number): number => (index & 1 ? ~(index >> 1) : index >> 1);

/**
 * What is known at one point of a program: a value for each slot. It is a trie that is never changed in place, so
 * a branch costs nothing, and joining two paths costs only as much as they differ.
 */
export class State {
  private constructor(
    private readonly root: Trie,
    private readonly topShift: number,
    /** Code after `return` is still checked, but adds nothing where paths meet. */
    readonly isReachable: boolean,
  ) {}

  static empty(capacity: number): State {
    return new State(EMPTY, Math.floor(Math.log2(2 * capacity) / BITS) * BITS, true);
  }

  get(slot: number): Value | undefined {
    const index = indexOf(slot);
    let node: Trie | undefined = this.root;
    for (let shift = this.topShift; shift > 0 && node; shift -= BITS)
      node = node[(index >> shift) & MASK] as Trie | undefined;
    return node?.[index & MASK] as Value | undefined;
  }

  set(slot: number, value: Value | undefined, twin?: Value): State {
    return new State(put(this.root, this.topShift, indexOf(slot), value, twin), this.topShift, this.isReachable);
  }

  unreachable(): State {
    return new State(this.root, this.topShift, false);
  }

  /** Joins `next` into this state, which already covers `previous`. */
  absorb(previous: State, next: State): State {
    if (next.root === previous.root || next.root === this.root) return this;
    return new State(merge(this.root, previous.root, next.root, this.topShift), this.topShift, true);
  }

  changesSince(earlier: State): Change[] {
    return compare(earlier.root, this.root, this.topShift, 0, []);
  }
}

export interface Change {
  slot: number;
  value: Value | undefined;
}

function compare(before: Trie, after: Trie, shift: number, base: number, changes: Change[]): Change[] {
  for (let i = 0; i < WIDTH; i++) {
    const child = after[i];
    if (child === before[i]) continue;
    if (shift === 0) changes.push({ slot: slotAt(base + i), value: child as Value | undefined });
    else compare((before[i] ?? EMPTY) as Trie, (child ?? EMPTY) as Trie, shift - BITS, base + (i << shift), changes);
  }
  return changes;
}

function put(node: Trie, shift: number, at: number, value: Value | undefined, twin: Value | undefined): Trie {
  const copy = node.slice();
  const index = (at >> shift) & MASK;
  copy[index] = shift === 0 ? value : put((node[index] ?? EMPTY) as Trie, shift - BITS, at, value, twin);
  if (shift === 0 && twin) copy[index + 1] = twin;
  return copy;
}

function merge(joined: Trie, previous: Trie, next: Trie, shift: number): Trie {
  const merged = joined.slice();
  for (let i = 0; i < WIDTH; i++) {
    const child = next[i];
    if (child === previous[i] || child === joined[i]) continue;
    merged[i] =
      shift === 0
        ? joinSlots(joined[i] as Value | undefined, child as Value | undefined)
        : merge((joined[i] ?? EMPTY) as Trie, (previous[i] ?? EMPTY) as Trie, (child ?? EMPTY) as Trie, shift - BITS);
  }
  return merged;
}

/** A point where any number of paths meet. Each is compared with the one before, which keeps many of them linear. */
export class Junction {
  private joined: State | undefined;
  private previous: State | undefined;

  add(state: State): this {
    if (!state.isReachable || state === this.previous) return this;
    this.joined = this.joined && this.previous ? this.joined.absorb(this.previous, state) : state;
    this.previous = state;
    return this;
  }

  /** The state after the paths so far have met this last one. */
  meet(last: State): State {
    return this.add(last).joined ?? last;
  }
}

export function meet(a: State, b: State): State {
  if (a === b || !a.isReachable) return b;
  return b.isReachable ? a.absorb(a, b) : a;
}
