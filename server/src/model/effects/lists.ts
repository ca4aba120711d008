// Lists, and the builtins that work on arrays and hashes.
import { contextOf } from '../../syntax/context';
import type { Call, Expression } from '../../syntax/tree';
import { derived, itemOf, listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { items } from '../facts/items';
import { join } from '../facts/join';
import { lineEnd } from '../facts/lineEnd';
import { withoutDots } from '../facts/listing';
import { origin } from '../facts/origin';
import { nothing, numeric, unknown, type Value } from '../facts/value';
import { itemWithFileFacts } from './files';
import type { Flow } from './flow';
import { disturb, letEscape, symbolOf } from './places';
import { shiftArgument } from './summary';

const MAX_ITEMS = 4;

/** The list that some expressions make together. */
export function listFrom(flow: Flow, nodes: readonly Expression[], values: readonly Value[]): Value {
  if (values.length < 2) return values[0] ?? nothing(true);
  values.forEach((value, i) => letEscape(flow, value, nodes[i]));
  const list = listOf(values.reduce(joinItems));
  const isWorthKeeping =
    values.length <= MAX_ITEMS &&
    values.every((value) => !value.isList) &&
    values.some((value) => value.get(handleState) ?? value.get(lineEnd));
  return isWorthKeeping ? list.set(items, values) : list;
}

export function knowsNothing(a: Value): boolean {
  return !a.isNothing && !a.isWord && !a.known && !a.isEscaped && a.text === undefined;
}

export function joinItems(a: Value, b: Value): Value {
  return knowsNothing(a) && !b.known ? a : join(a, b);
}

/** `shift`, `pop` and `splice`. */
export function takeFromArray(flow: Flow, call: Call, values: readonly Value[]): Value {
  const [array] = call.args;
  const [list] = values;
  const symbol = array ? symbolOf(flow, array) : flow.sub && flow.analysis.arguments;
  if (symbol === flow.analysis.arguments && call.name === 'shift') return shiftArgument(flow);
  if (!array || !list) {
    if (flow.sub) flow.hasOpaqueArguments = true;
    return unknown().set(origin, flow.sub ? undefined : call);
  }
  const remaining = listOf(join(list, listFrom(flow, call.args.slice(3), values.slice(3))));
  const item = itemOf(list);
  // Taking from the front may be what passes over `.` and `..`.
  if (symbol) flow.write(symbol, call.parent?.kind === 'statement' ? withoutDots(remaining) : remaining);
  else disturb(flow, array);
  return call.name === 'splice' ? listOf(item) : item;
}

/** `push` and `unshift`. */
export function addToArray(flow: Flow, { args }: Call, [list, ...added]: readonly Value[]): Value {
  added.forEach((value, i) => letEscape(flow, value, args[i + 1]));
  const symbol = args[0] && symbolOf(flow, args[0]);
  if (symbol && list) flow.write(symbol, listOf(added.map((item) => itemWithFileFacts(flow, item)).reduce(join, list)));
  return numeric();
}

/** `sort` and `reverse`. */
export function reorder(flow: Flow, call: Call, values: readonly Value[]): Value {
  const list = listFrom(flow, call.args, values);
  return call.name === 'reverse' && contextOf(call) === 'scalar' ? derived(list) : listOf(list);
}

/** `keys`, `values` and `each`. */
export function listHash(flow: Flow, { args }: Call, values: readonly Value[]): Value {
  return listOf(derived(listFrom(flow, args, values)));
}

export function deleteElement(flow: Flow, { args }: Call): Value {
  for (const argument of args) disturb(flow, argument);
  return unknown();
}
