import { keep, type Fact } from './fact';
import { join } from './join';
import type { Value } from './value';

/** The elements of a container that are known to be harmless though the others are not, by the key of their index. */
export const checkedElements: Fact<ReadonlyMap<string, Value>> = {
  join(a, b) {
    if (a === b) return a;
    const both = new Map<string, Value>();
    for (const [key, element] of a) if (b.has(key)) both.set(key, join(element, b.get(key) as Value));
    return both.size > 0 ? both : undefined;
  },
  unseen: keep,
};
