/** How many items at the front pass a test, where none passes after one has failed. */
export function countWhile<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The last of some items, in the order of the text, that starts at or before an offset. */
export function lastFrom<Item extends { start: number }>(items: readonly Item[], offset: number): Item | undefined {
  const count = countWhile(items, ({ start }) => start <= offset);
  return count > 0 ? items[count - 1] : undefined;
}
