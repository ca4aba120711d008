// What code that cannot be seen may do.
import type { Expression } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { forget } from '../facts/derive';
import { handleState } from '../facts/handle';
import { inPlaceOf, lineEnd, newlineOf } from '../facts/lineEnd';
import { unknown, type Value } from '../facts/value';
import type { Flow } from './flow';
import { letEscape, store, symbolOf, valueAt } from './places';

export function callUnknown(flow: Flow, node: Expression, args: readonly Expression[], values: readonly Value[]): void {
  args.forEach((argument, i) => {
    passToUnknown(flow, argument, values[i] ?? unknown());
  });
  // A wrapper such as `fclose(LOG)` works on its handle, which has just escaped.
  const isWrapper = node.kind === 'call' && args[0]?.kind === 'word' && /open|close|lock/i.test(node.name);
  if (isWrapper) mayReopen(flow);
  else runOtherCodeAt(flow, node);
}

const REPORTS_ERROR = /(?:^|_|::)(?:err(?:or)?|die|fail|fatal|abort|complain|bail|usage)(?![a-z])|[a-z](?:error|die)$/i;

/** A sub that reports an error is taken to leave the program's variables and handles as they are. */
export function runOtherCodeAt(flow: Flow, node: Expression): void {
  const { parent } = outermost(node);
  const failed = flow.lastCall;
  const followsFailure =
    parent?.kind === 'logical' &&
    (parent.operator === 'or' || parent.operator === '||') &&
    failed?.name !== 'close' &&
    failed?.node === unwrap(parent.operands[0]) &&
    failed.node !== node;
  if (!followsFailure && !('name' in node && REPORTS_ERROR.test(node.name ?? ''))) flow.runOtherCode();
  else mayReopen(flow);
}

const MAX_CLOSED = 50;

/** Even such code may open a handle again, and to use one that is closed is an error. */
function mayReopen(flow: Flow): void {
  if (flow.everClosed.size > MAX_CLOSED) flow.runOtherCode();
  else {
    for (const symbol of flow.everClosed) {
      const value = flow.state.get(symbol.slot);
      if (value?.get(handleState)?.closedBy) flow.refine(symbol, forget(value));
    }
  }
}

export function passToUnknown(flow: Flow, argument: Expression, value: Value): void {
  letEscape(flow, value, argument);
  if (newlineOf(value)) mayChomp(flow, argument);
}

/** A sub can chomp its argument, or `$_`, in place. */
export function mayChomp(flow: Flow, argument?: Expression): void {
  const symbol = argument ? symbolOf(flow, argument) : flow.special.topic;
  const value = symbol ? flow.state.get(symbol.slot) : argument && valueAt(flow, argument);
  const source = newlineOf(value)?.source;
  if (!value || source === undefined) return;
  const doubtful = value.copy({ pieces: undefined }).set(lineEnd, { state: 'unknown', source });
  if (symbol && typeof source === 'number') flow.refine(symbol, doubtful);
  else if (symbol) flow.write(symbol, inPlaceOf(forget(value), value));
  else if (argument) store(flow, argument, doubtful);
}

/** A function of such a name is taken to make a value safe for the shell. */
export const ESCAPES = /quote|escape/i;
