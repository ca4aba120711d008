import { freshKey, isWord, Value } from './value';

/** What is known after two paths meet. */
export function join(a: Value, b: Value): Value {
  if (a === b || (a.isNothing && b.isNothing)) return a;
  // A variable that is not set yet cannot be used rightly, so only the other path counts.
  if (a.isNothing || b.isNothing) return withoutIdentity(a.isNothing ? b : a);
  const isSame = a.equals(b);
  const joined = isSame ? a.copy() : new Value();
  joined.isList = a.isList || b.isList;
  joined.isWord = isWord(a) && isWord(b);
  joined.isEscaped = (a.isEscaped || isWord(a)) && (b.isEscaped || isWord(b)) && !joined.isWord;
  joined.known = undefined;
  for (let it = a.known; it; it = it.next) {
    const { fact, data } = it;
    const other = b.get(fact);
    if (other === undefined) joined.set(fact, fact.joinOne?.(data));
    else joined.set(fact, fact.join ? fact.join(data, other, isSame) : data === other ? data : undefined);
  }
  for (let it = b.known; it; it = it.next) {
    if (a.get(it.fact) === undefined) joined.set(it.fact, it.fact.joinOne?.(it.data));
  }
  return joined;
}

/** Like `join`, where a path may not have touched the variable. */
export function joinSlots(a: Value | undefined, b: Value | undefined): Value | undefined {
  if (a && b) return join(a, b);
  let joined: Value | undefined;
  for (let it = (a ?? b)?.known; it; it = it.next) {
    const { fact, data } = it;
    const left = fact.joinUntouched ? fact.joinUntouched(data) : fact.joinOne?.(data);
    if (left !== undefined) (joined ??= new Value()).set(fact, left);
  }
  return joined;
}

function withoutIdentity(value: Value): Value {
  const any = value.copy();
  any.key = freshKey();
  any.text = any.number = any.source = any.pieces = undefined;
  any.isWord = isWord(value);
  return any;
}
