// Lists, and the builtins that work on arrays and hashes.
import { contextOf } from '../../syntax/context';
import type { Call, Expression } from '../../syntax/tree';
import { fromCommandLine } from '../facts/commandLine';
import { contents, shallow } from '../facts/contents';
import { derived, itemOf, listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { input } from '../facts/input';
import { items } from '../facts/items';
import { join } from '../facts/join';
import { doubted, endOfEachItem, endOfItemAt, endOfMixed, LIKELY, lineEnd, newlineOf } from '../facts/lineEnd';
import { withoutDots } from '../facts/listing';
import { origin } from '../facts/origin';
import { untrusted } from '../facts/untrusted';
import { matters, nothing, numeric, unknown, type Value } from '../facts/value';
import { isHash } from './elements';
import { itemWithFileFacts } from './files';
import type { Flow } from './flow';
import { letEscape } from './holders';
import { shiftArgument } from './inputs';
import { disturb, store, symbolOf } from './places';
import { withReferent } from './referents';

const MAX_ITEMS = 4;

/** The list that some expressions make together. */
export function listFrom(flow: Flow, nodes: readonly Expression[], values: readonly Value[]): Value {
  if (values.length < 2) return values[0] ?? nothing(true);
  values.forEach((value, i) => letEscape(flow, value, nodes[i]));
  const list = listOf(values.reduce(joinItems));
  // Such a pair is what `map` makes a hash of.
  const hasWordAsKey = values.length === 2 && values[0]?.isWord === true && values[0].text === undefined;
  const isWorthKeeping =
    values.length <= MAX_ITEMS &&
    values.every((value) => !value.isList) &&
    (hasWordAsKey || values.some((value) => value.get(handleState) ?? (matters(value) || value.get(lineEnd))));
  return isWorthKeeping ? list.set(items, values) : list;
}

export function knowsNothing(a: Value): boolean {
  return !a.isNothing && !a.isWord && !a.known && !a.isEscaped && a.text === undefined;
}

export function joinItems(a: Value, b: Value): Value {
  if (knowsNothing(a) && !b.known) return a;
  const joined = join(a, b);
  const end = (a.known ?? b.known) ? endOfMixed(a, b, joined.get(lineEnd)) : undefined;
  return end === joined.get(lineEnd) ? joined : joined.with(lineEnd, end);
}

/** `shift`, `pop` and `splice`. */
export function takeFromArray(flow: Flow, call: Call, values: readonly Value[]): Value {
  const [array] = call.args;
  const [list] = values;
  const symbol = array ? symbolOf(flow, array) : flow.sub && flow.special.arguments;
  if (symbol === flow.special.arguments && call.name === 'shift') return shiftArgument(flow);
  if (!array || !list) {
    if (flow.sub) flow.hasOpaqueArguments = true;
    return flow.sub ? unknown() : fromCommandLine(unknown(), call);
  }
  const remaining = listOf(joinItems(list, listFrom(flow, call.args.slice(3), values.slice(3))));
  const item = itemOf(list);
  const newline = newlineOf(list);
  if (newline && newline.items !== 'all') {
    if (call.name === 'shift' && newline.items === 'first') item.set(lineEnd, { ...newline, items: 'all' });
    else if (call.name === 'pop')
      item.set(
        lineEnd,
        endOfItemAt(list, -1, () => true),
      );
    remaining.set(
      lineEnd,
      call.name === 'shift' && newline.items !== 'first'
        ? { ...newline, limit: undefined }
        : { state: 'unknown', source: newline.source },
    );
  }
  // Taking from the front may be what passes over `.` and `..`.
  store(flow, array, call.parent?.kind === 'statement' ? withoutDots(remaining) : remaining);
  return call.name === 'splice' ? listOf(item) : item;
}

/** `push` and `unshift`. */
export function addToArray(flow: Flow, { args }: Call, [list, ...added]: readonly Value[]): Value {
  added.forEach((value, i) => letEscape(flow, value, args[i + 1]));
  const all = list && added.map((item) => shallow(itemWithFileFacts(flow, item))).reduce(joinItems, list);
  if (args[0] && all && (all.known ?? list.known ?? symbolOf(flow, args[0]))) store(flow, args[0], listOf(all));
  return numeric();
}

/** `sort` and `reverse`. */
export function reorder(flow: Flow, call: Call, values: readonly Value[]): Value {
  const list = listFrom(flow, call.args, values);
  if (call.name === 'reverse' && contextOf(call) === 'scalar') return derived(list);
  const newline = newlineOf(list);
  return newline?.items === 'last' || newline?.items === 'first'
    ? listOf(list).set(lineEnd, { ...doubted(newline, LIKELY), items: 'some' })
    : listOf(list);
}

/** `keys`, `values` and `each`. */
export function listHash(flow: Flow, { name, args }: Call, values: readonly Value[]): Value {
  const hash = listFrom(flow, args, values);
  const known = args[0] && isHash(args[0]) ? hash.get(contents) : undefined;
  const any = (part: Value | undefined): Value => {
    const item = part && !part.isNothing ? itemOf(part) : unknown();
    return item
      .set(origin, item.get(origin) ?? hash.get(origin))
      .set(untrusted, item.get(untrusted) ?? hash.get(untrusted));
  };
  if (name === 'each') return listOf(derived(hash)).set(items, known && [any(known.keys), any(known.others)]);
  return listOf(any(name === 'keys' ? known?.keys : known?.others));
}

/** What the scalar at some place in a list assignment gets, where the list is not known item by item. */
export function assignedItem(list: Value, index: number, isLastTarget: boolean): Value {
  const item = itemOf(list);
  return list.isList && list.get(lineEnd)
    ? item.set(
        lineEnd,
        endOfItemAt(list, index, () => isLastTarget),
      )
    : item;
}

export function eachItemOf(list: Value): Value {
  const item = itemOf(list);
  return list.get(lineEnd) ? item.set(lineEnd, endOfEachItem(list)) : item;
}

export function deleteElement(flow: Flow, { args }: Call): Value {
  for (const argument of args) disturb(flow, argument);
  return unknown();
}

/** `[...]`, given the values of its items, or of those that are no literals. */
export function arrayReference(values: readonly Value[], isComplete: boolean): Value {
  if (!values.some(matters)) return unknown();
  const kept = values.map((value) => shallow(value, 1).with(input, undefined));
  const list = listOf((isComplete ? kept : [...kept, unknown()]).reduce(joinItems));
  const isExact = isComplete && kept.length <= MAX_ITEMS && kept.every((value) => !value.isList);
  return withReferent(true, unknown(), isExact ? list.set(items, kept) : list);
}
