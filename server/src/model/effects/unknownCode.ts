// What code that cannot be seen may do.
import { soundsLike } from '../../reference/guesses';
import type { Call, Expression, Word } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { forget } from '../facts/derive';
import { EITHER, encoding } from '../facts/encoding';
import { handleState, type HandleState } from '../facts/handle';
import { inPlaceOf, lineEnd, newlineOf } from '../facts/lineEnd';
import { unknown, type Value } from '../facts/value';
import { mayCleanReferent } from './cleaning';
import { isPlainText } from './data';
import type { Flow } from './flow';
import { letEscape } from './holders';
import { store, symbolOf, valueAt } from './places';

export function callUnknown(flow: Flow, node: Expression, args: readonly Expression[], values: readonly Value[]): void {
  args.forEach((argument, i) => {
    const value = values[i] ?? unknown();
    passToUnknown(flow, argument, value);
    mayCleanReferent(flow, value);
  });
  // A wrapper such as `fclose(LOG)` works on its handle, which has just escaped.
  const isWrapper = node.kind === 'call' && args[0]?.kind === 'word' && soundsLike(node.name, 'handleWrapper');
  if (isWrapper) forgetHandles(flow, isClosed);
  else runOtherCodeAt(flow, node);
}

/** Whether a call is what stands after the `or` of a file operation. */
export function followsFailure({ lastCall: failed }: Flow, node: Expression): boolean {
  const { parent } = outermost(node);
  return (
    parent?.kind === 'logical' &&
    (parent.operator === 'or' || parent.operator === '||') &&
    failed?.name !== 'close' &&
    failed?.node === unwrap(parent.operands[0]) &&
    failed.node !== node
  );
}

/** A sub that reports an error is taken to leave the program's variables as they are, though not its handles. */
export function runOtherCodeAt(flow: Flow, node: Expression): void {
  if (followsFailure(flow, node)) forgetHandles(flow, isClosed);
  else if ('name' in node && soundsLike(node.name, 'error')) mayReopen(flow);
  else flow.runOtherCode();
}

const MAX_HANDLES = 50;

const isClosed = (state: HandleState): boolean => (state.closedBy ?? state.closedInRoundBefore) !== undefined;

/** Some code runs that changes no variable, but may select another handle, or open anew those that it can see. */
export function mayReopen(flow: Flow): void {
  flow.reopensHandles = true;
  if (flow.peek(flow.special.selected)) flow.refine(flow.special.selected, unknown());
  forgetHandles(flow, () => true);
}

function forgetHandles(flow: Flow, isAffected: (state: HandleState) => boolean): void {
  if (flow.exposedHandles.size > MAX_HANDLES) flow.runOtherCode();
  else {
    for (const symbol of flow.exposedHandles) {
      const value = flow.state.get(symbol.slot);
      const state = value?.get(handleState);
      if (value && state && isAffected(state)) flow.refine(symbol, forget(value));
    }
  }
}

/** A warning, a signal or an object that is freed can run a hook that a loaded file has set. */
export function mayRunHook(flow: Flow): void {
  if (flow.names.loadsOtherFiles) mayReopen(flow);
}

export function passToUnknown(flow: Flow, argument: Expression, value: Value): void {
  letEscape(flow, value, argument);
  if (newlineOf(value)) mayChomp(flow, argument);
  // A call whose result is dropped may be there to convert its argument in place.
  const mayBeConverted =
    argument.parent?.parent?.kind === 'statement' && (value.get(encoding)?.by ?? !isPlainText(value.text ?? ''));
  const symbol = mayBeConverted ? symbolOf(flow, argument) : undefined;
  const now = symbol && flow.peek(symbol);
  if (now) flow.refine(symbol, now.copy({ pieces: undefined, text: undefined }).set(encoding, EITHER));
}

/** A sub can chomp its argument, or `$_`, in place. */
function mayChomp(flow: Flow, argument?: Expression): void {
  const symbol = argument ? symbolOf(flow, argument) : flow.special.topic;
  const value = symbol ? flow.state.get(symbol.slot) : argument && valueAt(flow, argument);
  const source = newlineOf(value)?.source;
  if (!value || source === undefined) return;
  const doubtful = value.copy({ pieces: undefined }).set(lineEnd, { state: 'unknown', source });
  if (symbol && typeof source === 'number') flow.refine(symbol, doubtful);
  else if (symbol) flow.write(symbol, inPlaceOf(forget(value), value));
  else if (argument) store(flow, argument, doubtful);
}

export function callUnknownFunction(
  flow: Flow,
  node: Call | Word,
  args: readonly Expression[],
  values: readonly Value[],
): Value {
  callUnknown(flow, node, args, values);
  if (args.length === 0) mayChomp(flow);
  return unknown({ isEscaped: soundsLike(node.name, 'escaping') });
}
