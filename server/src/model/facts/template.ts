import { cached } from '../../common/collections';
import { concatenate } from './concatenate';
import { derived, returned } from './derive';
import { input, madeFrom, numbersIn, placeholder } from './input';
import { label, sources } from './label';
import { doubted, lineEnd, newlineOf } from './lineEnd';
import { objectClass } from './objectClass';
import { Value, freshKey } from './value';

// A value as a summary holds it, and what that becomes at a call. Every fact crosses here by its own laws.

/** The keys that mean the same in every sub, such as that of the process id. */
const IS_NAMED = /^\0[^\d\0][^\0]*\0$/;

const namedKeyOf = ({ key }: Value): string | undefined => (IS_NAMED.test(key) ? key : undefined);

/** Gives the function that frees the values of one sub from its walk. What they have of its inputs stays. */
export function generaliser(): (value: Value, isBare?: boolean) => Value {
  const numbers = new Map<string, number>();
  const generalise = (from: Value, isBare = false): Value => {
    if (from.text !== undefined && !from.known) return from.copy({ source: undefined });
    const value = returned(from, generalise, namedKeyOf(from));
    if (isBare) {
      const [name, parts] = [value.get(label), value.get(sources)];
      value.known = undefined;
      value.set(label, name).set(sources, parts);
    }
    value.pieces = from.pieces?.map((piece) => generalise(piece, isBare));
    if (typeof newlineOf(from)?.source === 'number') value.set(lineEnd, newlineOf(from));
    const number = from.text === undefined ? cached(numbers, from.key, () => numbers.size) : undefined;
    return value.set(input, from.get(input)).set(madeFrom, from.get(madeFrom)).set(placeholder, number);
  };
  return generalise;
}

/** Gives the function that makes the values of one call, given what it has for each input. */
export function instantiator(actual: (input: number) => Value): (template: Value) => Value {
  const keys = new Map<number | undefined, string>();
  const instantiate = (template: Value): Value => {
    const number = template.get(input);
    if (number !== undefined) return asKnownInside(actual(number), template);
    if (template.text !== undefined && !template.known) return template;
    const value = returned(
      template,
      instantiate,
      namedKeyOf(template) ?? cached(keys, template.get(placeholder), freshKey),
    );
    const whole = template.pieces && concatenate(template.pieces.map(instantiate));
    if (whole) return withFactsOf(whole.copy({ source: undefined }), value);
    for (const it of numbersIn(template.get(madeFrom))) withFactsOf(value, derived(actual(it)));
    const newline = newlineOf(template);
    const given = typeof newline?.source === 'number' ? newlineOf(actual(newline.source)) : undefined;
    return newline && given ? value.set(lineEnd, { ...doubted(newline, given.doubt), source: given.source }) : value;
  };
  return instantiate;
}

function withFactsOf(value: Value, other: Value): Value {
  for (let it = other.known; it; it = it.next) if (value.get(it.fact) === undefined) value.set(it.fact, it.data);
  return value;
}

/** An argument, with what the sub has made sure of. */
function asKnownInside(given: Value, template: Value): Value {
  const value = given.copy({ isList: template.isList && given.isList });
  value.isWord ||= template.isWord;
  value.isEscaped ||= template.isEscaped;
  if (value.isWord !== given.isWord || value.isEscaped !== given.isEscaped) value.pieces = undefined;
  if (!newlineOf(template) && newlineOf(given)) value.set(lineEnd, undefined);
  if (!given.get(label) && given.text === undefined) value.set(label, template.get(label));
  return value.set(objectClass, template.get(objectClass) ?? given.get(objectClass));
}
