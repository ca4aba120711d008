// Containers as values: what an element gives, and what a container is once one is set.
import { IS_FROM_VISITOR, IS_SET_TO_WORD } from '../../reference/variables';
import { isCallOf, subAround, targetOf } from '../../syntax/position';
import type { Expression, List, Node, Sub, Subscript } from '../../syntax/tree';
import { literalText, outermost } from '../../syntax/walk';
import { checkedElements } from '../facts/checkedElements';
import { contents, isConstantKey, NO_CONTENTS, pairs, valuesIn, type Contents } from '../facts/contents';
import { derived, forget, itemOf, listOf } from '../facts/derive';
import { encoding } from '../facts/encoding';
import { handleState } from '../facts/handle';
import { input, madeFrom } from '../facts/input';
import { items } from '../facts/items';
import { join } from '../facts/join';
import {
  ABSENT,
  endOfEachItem,
  endOfItemAt,
  inPlaceOf,
  lacksNewline,
  lineEnd,
  newlineOf,
  ON_A_PATH,
} from '../facts/lineEnd';
import { withoutDots } from '../facts/listing';
import { objectClass } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { fieldOfRequest, fromStranger, untrusted } from '../facts/untrusted';
import { constant, isWord, matters, nothing, unknown, Value } from '../facts/value';
import { workingDirectory } from '../facts/workingDirectory';
import { perSymbol } from '../names/symbols';
import { isSelf } from '../names/units';
import { checkedAfter } from './checking';
import type { Flow } from './flow';
import { letEscape } from './holders';
import { fieldOfInput, loseInputs } from './inputs';
import type { Operand } from './io';
import { joinItems } from './lists';
import { baseOf } from './places';
import { referentOf, withReferent } from './referents';

const MAX_FIELDS = 8;

/** The list that an element is taken from. */
function listBehind(node: Subscript, base: Value): Value | undefined {
  if (node.bracket === '{') return undefined;
  return base.isList || node.isSlice || node.base.kind === 'list' ? base : base.get(contents)?.list;
}

/** An array's `contents` are those of its items, so only a hash has fields. */
export function elementOf(flow: Flow, node: Subscript, base: Value, index: Value): Value {
  const isOfInput = node.bracket === '[' && flow.inputOf(base) !== undefined;
  const list =
    listBehind(node, base) ?? (isOfInput ? referentOf(flow, '@', { node: node.base, value: base }) : undefined);
  if (list) return itemAt(flow, node, list, index, keyOfElement(base, index));
  if (node.bracket === '[' || node.isSlice) {
    for (const inner of valuesIn(base)) letEscape(flow, inner);
    const others = node.bracket === '{' ? base.get(contents)?.others : undefined;
    const slice = others ? itemOf(others) : new Value(keyOfElement(base, index));
    slice.isList = node.isSlice;
    return slice
      .set(untrusted, base.get(untrusted) ?? slice.get(untrusted))
      .set(origin, base.get(origin) ?? slice.get(origin))
      .set(madeFrom, base.get(madeFrom));
  }
  const element = valueUnder(flow, { node: baseOf(node), value: base }, index);
  const isEnvironment = node.base.kind === 'variable' && node.base.name === 'ENV' && element.get(origin) === node.base;
  if (!isEnvironment) return element;
  if (IS_SET_TO_WORD.test(index.text ?? '')) return unknown({ key: element.key, isWord: true }).set(lineEnd, ABSENT);
  return element
    .with(workingDirectory, index.text === 'PWD' || undefined)
    .set(origin, node)
    .set(untrusted, IS_FROM_VISITOR.test(index.text ?? '') ? fromStranger(node, 'request', index.text) : undefined)
    .set(lineEnd, ABSENT);
}

function keyOfElement({ key }: Value, index: Value): string | undefined {
  return key.length + index.key.length < 200 ? `\0${key}{${index.key}}\0` : undefined;
}

export const fieldOf = (flow: Flow, container: Operand, key: string): Value =>
  valueUnder(flow, container, constant(key));

function valueUnder(flow: Flow, { node, value: base }: Operand, index: Value): Value {
  const known = base.get(contents);
  const field = known?.fields.get(index.key);
  if (field && !field.get(handleState)?.isUncertain) return flow.current(field);
  const key = keyOfElement(base, index);
  if (index.text === undefined && !field)
    for (const inner of valuesIn(base)) if (inner.get(handleState)) letEscape(flow, inner);
  const stored =
    (index.text !== undefined && isSelfValue(flow, node, base) ? fieldOfClass(flow, node, index.text) : undefined) ??
    field;
  const given = stored ?? (index.text === undefined ? undefined : fieldOfInput(flow, base, index.text));
  if (given && !stored) return given;
  const element =
    stored?.copy(key === undefined ? undefined : { key }) ??
    (known?.others ? itemOf(known.others, key) : new Value(key));
  // Where the values differ, a key that is written out may well be that of one which has no newline.
  if (!stored && index.text !== undefined && newlineOf(element)?.doubt === ON_A_PATH) element.set(lineEnd, undefined);
  // Under a key that was not seen, the hash may hold the other kind.
  if (!stored && element.known && !known?.keys) element.set(encoding, undefined);
  if (!stored) element.set(untrusted, fieldOfRequest(base.get(untrusted) ? base : element, index.text));
  return flow.current(element.set(origin, base.get(origin) ?? element.get(origin)).set(madeFrom, base.get(madeFrom)));
}

/** Whether an expression is the object of the current method. */
function isSelfValue(flow: Flow, node: Expression, value: Value): boolean {
  const path = node.kind === 'variable' ? undefined : flow.inputOf(value)?.path;
  return isSelf(node) || (path?.kind === 'argument' && path.position === 0);
}

function itemAt(flow: Flow, node: Subscript, list: Value, index: Value, key: string | undefined): Value {
  const position = node.index.kind === 'variable' && node.index.sigil === '$#' ? -1 : index.number;
  const exact = position === undefined || index.isList ? undefined : list.get(items)?.at(position);
  if (exact && !exact.get(handleState)) return exact.get(input) === undefined ? exact : exact.with(input, undefined);
  const item = itemOf(list, key);
  item.isList = node.isSlice && index.isList;
  if (list.get(lineEnd) && !item.isList) {
    const isLastTaken = (): boolean => position === highestIndex(flow, node.base);
    item.set(lineEnd, position === undefined ? endOfEachItem(list) : endOfItemAt(list, position, isLastTaken));
  }
  // Picking by position may be what passes over `.` and `..`.
  return withoutDots(item);
}

const indexesBySub = perSymbol(({ references }) => {
  const highest = new Map<Sub | undefined, number>();
  for (const it of references) {
    const index = it.parent?.kind === 'subscript' && it.parent.base === it ? it.parent.index : undefined;
    if (index?.kind === 'number') highest.set(subAround(it), Math.max(highest.get(subAround(it)) ?? 0, index.value));
  }
  return highest;
});

function highestIndex(flow: Flow, array: Expression): number | undefined {
  return array.kind === 'variable' ? indexesBySub(flow.names.symbols.of(array)).get(flow.sub) : undefined;
}

export function withElement(flow: Flow, node: Subscript, container: Value, index: Value, value: Value): Value {
  const old =
    node.bracket === '{'
      ? (container.get(contents)?.fields.get(index.key) ?? container.get(contents)?.others)
      : container.known && elementOf(flow, node, container, index);
  const stored = inPlaceOf(value, old);
  if (node.bracket === '[') {
    loseInputs(flow, container);
    const list = listOf(
      joinItems(listBehind(node, container) ?? (container.isNothing ? container : unknown()), stored),
    );
    const filled = container.isList ? list : withReferent(true, container, list);
    return filled.set(checkedElements, checkedAfter(container, index, stored));
  }
  const filled = withValueUnder(flow, container, index, stored);
  return container.get(checkedElements) ? filled.set(checkedElements, checkedAfter(container, index, stored)) : filled;
}

export const withField = (flow: Flow, container: Value, key: string, value: Value): Value =>
  withValueUnder(flow, container, constant(key), value);

function withValueUnder(flow: Flow, container: Value, index: Value, stored: Value): Value {
  const known = container.get(contents) ?? (container.isNothing ? EMPTY_HASH : NO_CONTENTS);
  const isConstant = isConstantKey(index.key);
  const given = isConstant ? flow.inputOf(container) : undefined;
  if (given && !given.changedKeys.includes(index.key)) {
    // The handle that was there may be gone with it.
    loseInputs(flow, fieldOfInput(flow, container, index.key) ?? container);
    given.changedKeys.push(index.key);
  } else if (!given) loseInputs(flow, container);
  const replaced = known.fields.get(index.key);
  if (replaced?.get(handleState) && replaced.key !== stored.key) letEscape(flow, replaced);
  // Any other key may be the same one as this.
  const fields = new Map<string, Value>();
  for (const [key, field] of known.fields) {
    if (isConstantKey(key) && (isConstant || matters(field))) fields.set(key, isConstant ? field : forget(field));
  }
  const fits = fields.size < (matters(stored) ? 2 * MAX_FIELDS : MAX_FIELDS) || fields.has(index.key);
  if (fits) fields.set(index.key, stored);
  else letEscape(flow, stored);
  const isChangedInPlace = known.fields.has(index.key);
  const common = isConstant
    ? known.others === WORDS && !isWord(stored)
      ? undefined
      : known.others
    : known.others && !isChangedInPlace
      ? join(known.others, stored)
      : stored;
  // A loop that converts the values one by one has yet to reach the next.
  const isOfOneKind =
    known.keys?.isNothing === true || known.others?.get(encoding)?.kind === stored.get(encoding)?.kind;
  const others = common?.get(encoding) && !isOfOneKind ? common.with(encoding, undefined) : common;
  const filled = derived(container).set(objectClass, container.get(objectClass));
  filled.isList = container.isList;
  if (isConstant && (fits || given)) filled.set(input, container.get(input)).key = container.key;
  return filled.set(contents, { fields, others, keys: known.keys && withKey(known.keys, index), list: undefined });
}

const EMPTY_HASH: Contents = { ...NO_CONTENTS, keys: nothing() };

function withKey(keys: Value, key: Value): Value {
  const one = itemOf(key);
  if (key.text !== undefined && lacksNewline(key)) one.set(lineEnd, ABSENT);
  return join(keys, one);
}

const PLAIN_KEYS = unknown().set(lineEnd, ABSENT);
const WORDS = PLAIN_KEYS.copy({ isWord: true });

const isLiteralWord = (node: Expression | undefined): boolean =>
  node?.kind === 'number' || /^[\w.-]+$/.test(literalText(node) ?? '');

/** The contents of a hash that is made of a list. A literal has no entry in `values`. */
export function contentsOfPairs(nodes: readonly Expression[], values: readonly (Value | undefined)[]): Contents {
  const [only] = values;
  if (only && nodes.length === 1)
    return (
      only.get(pairs) ??
      (nodes[0] && isHash(nodes[0]) ? only.get(contents) : undefined) ??
      (only.isNothing ? EMPTY_HASH : NO_CONTENTS)
    );
  if (nodes.length === 0) return EMPTY_HASH;
  const fields = new Map<string, Value>();
  let keys: Value | undefined = WORDS;
  let others: Value | undefined = WORDS;
  for (let i = 0; i < nodes.length; i += 2) {
    const value = values[i + 1];
    // What follows may set any key again, and may be out of step.
    if (values[i]?.isList ?? value?.isList) return NO_CONTENTS;
    if (values[i]) keys = undefined;
    else if (keys === WORDS && !isLiteralWord(nodes[i])) keys = PLAIN_KEYS;
    if (others && !isLiteralWord(nodes[i + 1])) others = undefined;
    const key =
      value && (matters(value) || value.get(madeFrom) || value.get(objectClass)) && fields.size < 2 * MAX_FIELDS
        ? literalText(nodes[i])
        : undefined;
    if (key !== undefined && value) fields.set(key, value);
  }
  return fields.size > 0 || keys ? { ...NO_CONTENTS, fields, keys, others } : NO_CONTENTS;
}

export const isHash = (node: Expression): boolean =>
  (node.kind === 'variable' || node.kind === 'dereference') && node.sigil === '%';

/** The list that `map` gives, where each round gives this. */
export function mapped(round: Value): Value {
  const [key, others, third] = round.get(items) ?? [];
  const list = listOf(round);
  return key && others && !third
    ? list.set(pairs, { ...NO_CONTENTS, keys: withKey(nothing(), key), others: itemOf(others) })
    : list;
}

function fieldOfClass(flow: Flow, { start }: Node, key: string): Value | undefined {
  return flow.provider.fieldOf(`${flow.names.regionAt(start).packageName}::${key}`);
}

/** Notes what a method puts in a field of its object. A later change in the same method is taken to follow it. */
export function noteField(flow: Flow, index: Expression, value: Value): void {
  const key = flow.isRehearsal ? undefined : literalText(index);
  if (key === undefined) return;
  const name = `${flow.names.regionAt(index.start).packageName}::${key}`;
  const known = flow.found.fields.get(name);
  if (!known && !matters(value)) return;
  const isJoined = known && (value.isNothing || known.value.get(handleState) !== undefined);
  flow.found.fields.set(name, {
    value: isJoined ? join(known.value, value) : value,
    keys: (known?.keys ?? new Set<Node>()).add(index),
  });
}

/** The hash that becomes an object fills its fields. */
export function noteObject(flow: Flow, node: List, hash: Value): void {
  const { parent } = outermost(node);
  if (!isCallOf(parent, 'bless') && !(parent?.kind === 'assignment' && isSelf(targetOf(parent)))) return;
  node.items.forEach((key, i) => {
    const value = i % 2 === 0 ? hash.get(contents)?.fields.get(literalText(key) ?? '') : undefined;
    if (value) noteField(flow, key, value);
  });
}
