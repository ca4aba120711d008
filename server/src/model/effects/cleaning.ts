// What is cleaned in place: through an alias, through a reference, or one item after another.
import { removesUnsafeCharacters } from '../../syntax/patterns';
import type { Expression, Node, Subscript } from '../../syntax/tree';
import { findInside, outermost, unwrap } from '../../syntax/walk';
import { absentCharacters } from '../facts/characters';
import { contents, mapContents } from '../facts/contents';
import { input, madeFrom } from '../facts/input';
import { items } from '../facts/items';
import { origin } from '../facts/origin';
import { referent } from '../facts/reference';
import { isWeaker, untrusted } from '../facts/untrusted';
import { holdsWord, numeric, type Value } from '../facts/value';
import { passesOnlyWords, type Screen } from '../names/screens';
import type { PerlSymbol } from '../names/symbols';
import type { Flow } from './flow';
import { refinePlace, symbolOf, valueAt } from './places';
import { screenedByAll } from './screening';

type Cleaning = (part: Value) => Value;

export const isClean = (value: Value): boolean => value.isEscaped || holdsWord(value);

const cleaned: Cleaning = (part) =>
  part.copy({ isEscaped: true, pieces: undefined }).set(origin, undefined).set(madeFrom, undefined);

/** Makes each part as harmless as one of them has become. */
export function asHarmlessAs(item: Value): Cleaning {
  const [left, absent] = [item.get(untrusted), item.get(absentCharacters)];
  return (part) => {
    const known = part.get(untrusted);
    const safer = isClean(item) ? cleaned(part) : absent ? part.with(absentCharacters, absent) : part;
    return known && (!left || isWeaker(left, known))
      ? safer.copy({ pieces: undefined }).set(untrusted, left && { ...left, source: known.source, field: known.field })
      : safer;
  };
}

const cleans = (screen: Screen): boolean =>
  passesOnlyWords(screen) || (screen.kind === 'rewrite' && removesUnsafeCharacters(screen.regex, screen.flags));

export function byScreens(flow: Flow, screens: readonly Screen[], at: Node): Cleaning {
  return (part) => {
    const after = screenedByAll(flow, part, screens, at);
    return screens.some(cleans) ? cleaned(after) : after;
  };
}

function inEachPart(value: Value, cleaning: Cleaning): Value {
  const known = value.get(contents);
  const whole = known
    ? value.with(
        contents,
        mapContents(known, (it) => inEachPart(it, cleaning)),
      )
    : value;
  const mayHarm = whole.get(input) === undefined && (whole.get(origin) ?? whole.get(untrusted) ?? whole.get(madeFrom));
  const after = mayHarm ? cleaning(whole) : whole;
  return after === whole ? whole : after.with(items, undefined);
}

export function cleanVariable(flow: Flow, symbol: PerlSymbol, cleaning: Cleaning): void {
  const before = flow.peek(symbol);
  const after = before?.known && inEachPart(before, cleaning);
  if (after && after !== before) flow.refine(symbol, after);
}

/** Cleans all that a place holds, or all that the reference in it leads to. */
export function cleanPlace(flow: Flow, place: Expression, cleaning: Cleaning): void {
  const before = valueAt(flow, place);
  const symbol = before?.get(referent) ?? symbolOf(flow, place);
  if (symbol) {
    cleanVariable(flow, symbol, cleaning);
    return;
  }
  const after = before?.known && inEachPart(before, cleaning);
  if (after && after !== before) refinePlace(flow, place, after);
}

/** Code that is not seen is given a reference to a scalar in order to change it. */
export function mayCleanReferent(flow: Flow, reference: Value): void {
  const target = reference.get(referent);
  if (target?.name.startsWith('$')) cleanVariable(flow, target, asHarmlessAs(numeric()));
}

/** Whether an element under a variable index is tested, or gets a value that is made of its container's. */
export function isReworked(flow: Flow, element: Subscript): boolean {
  const { parent } = outermost(element);
  if (unwrap(element.index).kind !== 'variable') return false;
  if (parent?.kind !== 'assignment') return parent?.kind === 'binary';
  const container = symbolOf(flow, element.base);
  return (
    container !== undefined &&
    findInside(parent.value, (it) => it.kind === 'variable' && symbolOf(flow, it) === container) !== undefined
  );
}
