// Values that are made of one other. Each fact's own law says what is left of it.
import { freshKey, holdsWord, Value } from './value';

/** A value made from another in an unknown way. */
export function derived(from: Value): Value {
  const value = new Value();
  for (let it = from.known; it; it = it.next) value.set(it.fact, it.fact.derived?.(it.data));
  return value;
}

/** What is left of a value that unseen code may have changed. */
export function forget(from: Value): Value {
  const value = new Value();
  value.isList = from.isList;
  for (let it = from.known; it; it = it.next) {
    const { fact, data } = it;
    value.set(fact, fact.unseen ? fact.unseen(data) : fact.derived?.(data));
  }
  return value;
}

/** What holds for any one item of a list. */
export function itemOf(list: Value, key?: string): Value {
  return fill(new Value(key), list);
}

export function listOf(item: Value): Value {
  const list = new Value();
  list.isList = true;
  list.isNothing = item.isNothing;
  return fill(list, item);
}

function fill(value: Value, from: Value): Value {
  value.isWord = holdsWord(from);
  value.isEscaped = from.isEscaped;
  for (let it = from.known; it; it = it.next) value.set(it.fact, it.fact.item?.(it.data, value));
  return value;
}

/** A value from inside a sub as one call sees it: each call may give another. */
export function returned(from: Value, each: (inner: Value) => Value = returned, key?: string): Value {
  const value = from.copy();
  if (from.text === undefined) value.key = key ?? freshKey();
  value.pieces = value.source = value.known = undefined;
  value.isNothing = false;
  for (let it = from.known; it; it = it.next) value.set(it.fact, it.fact.returned?.(it.data, value, each));
  return value;
}

/** The value of a variable as another sub sees it. */
export function shared(from: Value): Value {
  const value = from.copy();
  value.known = undefined;
  for (let it = from.known; it; it = it.next) value.set(it.fact, it.fact.shared?.(it.data));
  return value;
}
