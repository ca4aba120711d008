// What code that cannot be seen may do to its arguments.
import type { Expression } from '../../syntax/tree';
import { forget } from '../facts/derive';
import { lineEnd } from '../facts/lineEnd';
import { unknown, type Value } from '../facts/value';
import type { Flow } from './flow';
import { letEscape, store, symbolOf } from './places';

export function callUnknown(flow: Flow, args: readonly Expression[], values: readonly Value[]): void {
  args.forEach((argument, i) => {
    passToUnknown(flow, argument, values[i] ?? unknown());
  });
  flow.runOtherCode();
}

export function passToUnknown(flow: Flow, argument: Expression, value: Value): void {
  letEscape(flow, value, argument);
  if (!value.get(lineEnd)) return;
  if (argument.kind === 'subscript') store(flow, argument, forget(value));
  else mayChomp(flow, argument);
}

/** A sub can chomp its argument, or `$_`, in place. */
export function mayChomp(flow: Flow, argument?: Expression): void {
  const symbol = argument ? symbolOf(flow, argument) : flow.analysis.topic;
  const value = symbol && flow.state.get(symbol.slot);
  if (symbol && value?.get(lineEnd)) flow.write(symbol, forget(value));
}
