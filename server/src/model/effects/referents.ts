// What a reference leads to. For one that a sub is given, that is a field of the input, and so crosses calls as fields do.
import type { Sigil } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import { contents, NO_CONTENTS, valuesIn } from '../facts/contents';
import { derived, listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { referred } from '../facts/reference';
import { matters, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { fieldOf, withField } from './elements';
import type { Flow } from './flow';
import { ARRAY_KEY, SCALAR_KEY } from './inputs';
import type { Operand } from './io';
import { storable } from './places';

const sigilOf = (key: string): Sigil => (key === ARRAY_KEY ? '@' : key === SCALAR_KEY ? '$' : '%');

/** `@$list`, `%$hash` and `$$text`. */
export function referentOf(flow: Flow, sigil: Sigil, { node, value: reference }: Operand): Value {
  const known = reference.get(contents);
  if (sigil === '@' && known?.list) return known.list;
  if ((sigil === '@' || sigil === '$') && flow.inputOf(reference)) {
    const value = fieldOf(flow, { node, value: reference }, sigil === '@' ? ARRAY_KEY : SCALAR_KEY);
    return sigil === '@' && !value.isList ? listOf(value) : value;
  }
  const value = derived(reference);
  value.isList = sigil === '@' || sigil === '%';
  return sigil === '%' ? value.set(contents, known) : value;
}

export function withReferent(isArray: boolean, reference: Value, referent: Value): Value {
  const known = isArray ? { ...NO_CONTENTS, list: referent } : referent.get(contents);
  return derived(reference).set(contents, known);
}

/** A reference after a field of it, or all of its array or its scalar, is set. */
export function withPart(flow: Flow, reference: Value, key: string, part: Value): Value {
  if (sigilOf(key) === '%' || flow.inputOf(reference)) return withField(flow, reference, key, part);
  return key === ARRAY_KEY ? withReferent(true, reference, part.copy({ isList: true })) : reference;
}

/** A handle that is reached through a reference to its variable is lost from sight. */
const holdsHandle = (value: Value): boolean => [value, ...valuesIn(value)].some((it) => it.get(handleState));

/** What a sub finds under a key of an argument. `target` is the variable that it leads to, if that is known. */
export function partOf(flow: Flow, given: Operand, key: string, target: PerlSymbol | undefined): Value {
  const { node, value } = given;
  const sigil = sigilOf(key);
  const isMadeHere = value.source === unwrap(node);
  const held = target?.name.startsWith(sigil) ? (isMadeHere ? value.get(referred) : flow.read(target)) : undefined;
  const whole = held && !holdsHandle(held) ? held : undefined;
  if (sigil === '%') return fieldOf(flow, whole ? { node, value: whole } : given, key);
  return whole ?? referentOf(flow, sigil, given);
}

/** Puts in a variable what a sub has left under a key of a reference to it. */
export function fillReferent(flow: Flow, target: PerlSymbol, key: string, left: Value): void {
  const sigil = sigilOf(key);
  if (!target.name.startsWith(sigil) || !(matters(left) || matters(flow.peek(target))) || holdsHandle(left)) return;
  flow.write(
    target,
    sigil === '%'
      ? withField(flow, flow.read(target), key, storable(flow, left))
      : left.copy({ isList: target.isList }),
  );
}
