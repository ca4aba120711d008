import type { Expression, Node } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import { madeFrom, numbersIn } from '../facts/input';
import { origin } from '../facts/origin';
import { afterScreen, untrusted } from '../facts/untrusted';
import { Value } from '../facts/value';
import { VET, isVetted, passesOnlyWords, type Screen } from '../names/screens';
import type { Actual } from './actuals';
import { Flow } from './flow';
import { refinePlace } from './places';

// Applies a screen to a value from a stranger. For an input of the current sub, it goes into the summary.

const MAX_SCREENS = 12;

/** The value after a screen. */
export function screened(flow: Flow, value: Value, screen: Screen, at: Node): Value {
  for (const number of flow.isRehearsal ? [] : numbersIn(value.get(madeFrom))) {
    const screens = flow.inputs[number]?.screens;
    if (screens && !screens.includes(screen) && !screens.includes(VET))
      screens.push(screens.length < MAX_SCREENS ? screen : VET);
  }
  return withScreen(value, screen, at);
}

export function screenedByAll(flow: Flow, value: Value, screens: readonly Screen[], at: Node): Value {
  return screens.reduce((it, screen) => screened(flow, it, screen, at), value);
}

function withScreen(value: Value, screen: Screen, at: Node): Value {
  const known = value.get(untrusted);
  if (!known) return value;
  const pieces = value.pieces?.map((piece) => withScreen(piece, screen, at));
  return value.copy({ pieces }).set(untrusted, afterScreen(known, screen, at));
}

/** A test leaves its value where it is. With no `place` that is `$_`. */
export function screenInPlace(flow: Flow, place: Expression | undefined, value: Value, screen: Screen, at: Node): void {
  const after = screened(flow, value, screen, at);
  if (after === value) return;
  const inner = place && unwrap(place);
  if (!inner) flow.refine(flow.special.topic, after);
  else if (inner.kind === 'assignment') refinePlace(flow, inner.target, after);
  else if (inner.kind === 'variable' || inner.kind === 'subscript') refinePlace(flow, inner, after);
}

/** Notes a test that a variable or an element is read for. The code at hand still gets it as it was. */
export function noteVetting(flow: Flow, node: Expression, value: Value): Value {
  const mayBeUntrusted = value.known && (value.get(untrusted) ?? (!flow.isRehearsal && value.get(madeFrom)));
  if (mayBeUntrusted && isVetted(flow.names, node)) screenInPlace(flow, node, value, VET, node);
  return value;
}

/** An argument as a sub has it, after all the screens that it has for it. Its tests hold for the caller too. */
export function screenArgument(
  flow: Flow,
  call: Node,
  { node, value, isWhole }: Actual,
  screens: readonly Screen[],
): Value {
  // The sub may give up on any other value by a call that is not known to stop.
  const isPlain = value.get(origin) !== undefined && screens.some(passesOnlyWords);
  const after = (some: readonly Screen[]): Value => {
    const left = screenedByAll(flow, value, some, call);
    return isPlain ? left.with(origin, undefined) : left;
  };
  const tests = isWhole && (isPlain || value.get(untrusted)) ? screens.filter(({ kind }) => kind !== 'rewrite') : [];
  if (tests.length > 0 && (node.kind === 'variable' || node.kind === 'subscript'))
    refinePlace(flow, node, after(tests));
  return after(screens);
}
