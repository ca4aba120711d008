import { handleState } from './handle';
import { objectClass } from './objectClass';
import { isSelfDeleting } from './temporaryName';
import { constant, isWord, MAX_KEY_LENGTH, Value } from './value';

const MAX_PIECES = 40;

export function concatenate(values: readonly Value[]): Value {
  const pieces: Value[] = [];
  const result = new Value();
  let key = '';
  let hasFacts = false;
  result.isWord = true;
  for (const value of values) {
    key += value.key;
    hasFacts ||= value.known !== undefined;
    result.isWord &&= isWord(value);
    if (pieces.length <= MAX_PIECES) appendPieces(pieces, value);
  }
  const [first] = pieces;
  if (!first) return constant('');
  if (pieces.length === 1) return first.text === undefined ? stringified(first) : constant(first.text);
  if (pieces.length <= MAX_PIECES) {
    if (key.length <= MAX_KEY_LENGTH) result.key = key;
    result.pieces = pieces;
  }
  if (hasFacts) addFacts(result, values);
  return result;
}

function addFacts(result: Value, values: readonly Value[]): void {
  const parts = values.filter(({ text }) => text !== '');
  for (const part of parts) {
    for (let it = part.known; it; it = it.next) {
      if (it.fact.concatenation && result.get(it.fact) === undefined) result.set(it.fact, it.fact.concatenation(parts));
    }
  }
}

function appendPieces(pieces: Value[], value: Value): void {
  if (value.pieces) {
    for (const piece of value.pieces) appendPieces(pieces, piece);
    return;
  }
  const previous = pieces.length > 0 ? pieces[pieces.length - 1] : undefined;
  if (value.text === '') return;
  if (value.text === undefined || previous?.text === undefined) pieces.push(value);
  else if (previous.text.length + value.text.length > MAX_KEY_LENGTH) pieces.push(new Value());
  else pieces[pieces.length - 1] = constant(previous.text + value.text);
}

/** A value in quotes: the same text, but no longer a handle or an object. */
export function stringified(value: Value): Value {
  if (!value.get(handleState) && !value.get(objectClass)) return value;
  return value.with(handleState, undefined).set(objectClass, undefined).set(isSelfDeleting, undefined);
}
