export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): Item[] {
  const known = groups.get(key);
  const group = known ?? [item];
  if (known) known.push(item);
  else groups.set(key, group);
  return group;
}

/** Remembers the answer for each object, for as long as the object lives. */
export function memoize<Key extends object, Answer>(compute: (key: Key) => Answer): (key: Key) => Answer {
  const answers = new WeakMap<Key, Answer>();
  return (key) => {
    let answer = answers.get(key);
    if (answer === undefined && !answers.has(key)) answers.set(key, (answer = compute(key)));
    return answer as Answer;
  };
}

export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

/** A table from rows that each list their names with spaces between. */
export function tableOf<Entry>(rows: [names: string, Entry][]): ReadonlyMap<string, Entry> {
  return new Map(rows.flatMap(([names, entry]) => names.split(' ').map((name) => [name, entry] as const)));
}

/** The item under a key, which is made if there is none. */
export function cached<Key, Item>(items: Map<Key, Item>, key: Key, make: (key: Key) => Item): Item {
  let item = items.get(key);
  if (item === undefined && !items.has(key)) items.set(key, (item = make(key)));
  return item as Item;
}
