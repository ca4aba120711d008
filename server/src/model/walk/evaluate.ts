import { isCallOf } from '../../syntax/position';
import type { Binary, Expression, List, Pattern, Quoted, Subscript, Unary } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import { contentsOfPairs, noteObject } from '../effects/elements';
import type { Flow } from '../effects/flow';
import { letEscape } from '../effects/holders';
import { aliasOf, pairsOfInput } from '../effects/inputs';
import { builtinRow, perform, performQuoted, performTest, type Operand } from '../effects/io';
import { labelled } from '../effects/labelling';
import { compareTexts, matchLine, useLineInPattern } from '../effects/lineUses';
import { arrayReference, joinItems, knowsNothing, listFrom } from '../effects/lists';
import { match, substitute, wholeCapture } from '../effects/matches';
import { baseOf, giveAway, storable, store } from '../effects/places';
import { noteVetting, screenInPlace } from '../effects/screening';
import { asText, codeOf, dereference, readElement, readVariable, referTo } from '../effects/variables';
import { concatenate } from '../facts/concatenate';
import { contents, NO_CONTENTS } from '../facts/contents';
import { derived, listOf } from '../facts/derive';
import { join } from '../facts/join';
import { label } from '../facts/label';
import { meet } from '../facts/state';
import { constant, numeric, scalar, unknown, type Value } from '../facts/value';
import { screenOf } from '../names/screens';
import { assign, declare } from './assignments';
import { evaluateCall, evaluateMethod, evaluateWord } from './calls';
import { branch } from './conditions';
import { runBlock, runGuarded, runOptionally } from './control';

/** Walks an expression in the order in which it runs, and gives what is known of its value. */
export function evaluate(flow: Flow, node: Expression): Value {
  const value = valueOf(flow, node);
  return flow.names.labelsValues ? labelled(flow, node, value) : value;
}

function valueOf(flow: Flow, node: Expression): Value {
  switch (node.kind) {
    case 'variable':
      return noteVetting(flow, node, readVariable(flow, node));
    case 'string':
      return interpolate(flow, node);
    case 'number':
      return numeric(node.value, node);
    case 'subscript':
      return noteVetting(flow, node, evaluateElement(flow, node));
    case 'call':
      return evaluateCall(flow, node);
    case 'method':
      return evaluateMethod(flow, node);
    case 'assignment':
      return assign(flow, node);
    case 'list':
      return evaluateList(flow, node.items);
    case 'anonymousArray':
      return evaluateArray(flow, node.items);
    case 'anonymousHash': {
      if (isInnerTable(node)) return unknown();
      const hash = evaluatePairs(flow, node.items);
      if (hash.get(contents)?.fields.size) noteObject(flow, node, hash);
      return flow.inputOf(hash) ? hash.copy({ isList: false }) : unknown().set(contents, hash.get(contents));
    }
    case 'binary':
      return evaluateBinary(flow, node);
    case 'logical': {
      const { whenTrue, whenFalse, value } = branch(flow, node);
      flow.state = meet(whenTrue, whenFalse);
      return value;
    }
    case 'ternary': {
      const { whenTrue, whenFalse } = branch(flow, node.condition);
      flow.state = whenTrue;
      const first = evaluate(flow, node.whenTrue);
      const afterFirst = flow.state;
      flow.state = whenFalse;
      const second = evaluate(flow, node.whenFalse);
      flow.state = meet(afterFirst, flow.state);
      return join(first, second);
    }
    case 'unary':
      return evaluateUnary(flow, node);
    case 'declaration':
      return declare(flow, node);
    case 'word':
      return evaluateWord(flow, node);
    case 'dereference':
      return dereference(
        flow,
        node,
        node.target.kind === 'block' ? runBlock(flow, node.target) : evaluate(flow, node.target),
      );
    case 'pattern':
      return evaluatePattern(flow, node, undefined);
    case 'readline':
      return perform(flow, node, builtinRow('readline'), 'operator', [], [], operandOf(flow, node.handle));
    case 'fileTest':
      return performTest(flow, node, operandOf(flow, node.operand && unwrap(node.operand)));
    case 'glob':
    case 'command':
      return performQuoted(flow, node, interpolate(flow, node));
    case 'do':
      return runBlock(flow, node.body);
    case 'eval':
      return runGuarded(flow, node.body);
    case 'try':
      runGuarded(flow, node.body);
      for (const handler of node.handlers) runOptionally(flow, handler);
      return unknown();
    case 'sub':
      return codeOf(flow, node);
    case 'missing':
      return unknown();
  }
}

function isLiteral(node: Expression): boolean {
  const { kind } = node;
  return kind === 'number' || (kind === 'string' && !node.interpolates);
}

/** Data inside other data, all of it written out, tells nothing. */
function isInnerTable(node: List): boolean {
  const isData = (it: Expression): boolean => isLiteral(it) || ('items' in it && it.items.every(isData));
  return node.parent !== undefined && 'items' in node.parent && node.parent.items.length > LONG_LIST && isData(node);
}

export function evaluateAll(flow: Flow, nodes: readonly Expression[]): Value[] {
  return nodes.map((node) => evaluate(flow, node));
}

export function operandOf(flow: Flow, node: Expression | undefined): Operand | undefined {
  return node && { node, value: evaluate(flow, node) };
}

/** Evaluates something that is kept where the flow cannot follow it. */
function evaluateEscaping(flow: Flow, node: Expression): Value {
  const value = evaluate(flow, node);
  letEscape(flow, value, node);
  return value;
}

function evaluateArray(flow: Flow, items: Expression[]): Value {
  const computed = items.filter((item) => !isLiteral(item));
  const values = computed.map((item) => evaluateEscaping(flow, item));
  return arrayReference(values, computed.length === items.length);
}

/** The hash that a list makes. */
export function evaluatePairs(flow: Flow, items: Expression[]): Value {
  const values = items.map((item) => {
    if (isLiteral(item)) return undefined;
    const value = evaluate(flow, item);
    if (items.length === 1 || value.isList || !(value.known ?? flow.hasDirectories)) return value;
    const stored = storable(flow, value, item);
    giveAway(flow, item, value);
    return stored;
  });
  const known = contentsOfPairs(items, values);
  const given = items.length % 2 === 1 ? pairsOfInput(flow, values.at(-1)) : undefined;
  const isKept = (value: Value): boolean =>
    given ? value === values.at(-1) : value.get(contents) === known || [...known.fields.values()].includes(value);
  for (const value of values) if (value?.known && !isKept(value)) letEscape(flow, value);
  if (given) return given;
  const hash = values.length === 1 && values[0] ? derived(values[0]) : unknown();
  hash.isList = true;
  return known === NO_CONTENTS ? hash : hash.set(contents, known);
}

const LONG_LIST = 5;
/** A longer list is hardly a command. */
const MAX_WORDS = 20;

export function evaluateList(flow: Flow, items: Expression[]): Value {
  const [first] = items;
  if (first && items.length === 1) return evaluate(flow, first);
  if (first && flow.names.labelsValues && items.length <= MAX_WORDS) {
    const words = evaluateAll(flow, items);
    return listFrom(flow, items, words).with(label, { text: '...', words });
  }
  if (first && items.length >= LONG_LIST) return evaluateTable(flow, first, items.slice(1));
  return listFrom(flow, items, evaluateAll(flow, items));
}

/** A long list is mostly literals, which have nothing to take away once its items have nothing in common. */
function evaluateTable(flow: Flow, first: Expression, rest: Expression[]): Value {
  let common = evaluateEscaping(flow, first);
  for (const item of rest) {
    if (!isLiteral(item) || !knowsNothing(common)) common = joinItems(common, evaluateEscaping(flow, item));
  }
  return listOf(common);
}

export function interpolate(flow: Flow, node: Quoted): Value {
  const only = node.parts[0];
  if (!only) return constant('', node);
  if (node.parts.length === 1 && only.kind === 'text') return constant(only.value, node);
  return concatenate(
    node.parts.map((part) => (part.kind === 'text' ? constant(part.value) : asText(flow, part, evaluate(flow, part)))),
  );
}

function evaluateUnary(flow: Flow, node: Unary): Value {
  const { operator, operand } = node;
  const value = evaluate(flow, operand);
  if (operator === '+') return value;
  if (operator === '-' && value.number !== undefined) return numeric(-value.number, node);
  if (operator === '++' || operator === '--') store(flow, operand, numeric());
  if (operator !== '\\') return numeric();
  return referTo(flow, node, value);
}

function evaluateBinary(flow: Flow, node: Binary): Value {
  const { operator, operands } = node;
  const left = operands[0];
  const right = operands[1];
  if (operator === '.') return evaluateConcatenation(flow, operands);
  if (right.kind === 'pattern' && (operator === '=~' || operator === '!~')) return evaluatePattern(flow, right, left);
  if (operator === '|' || operator === '+') return combineNumbers(flow, node);
  const a = scalar(evaluate(flow, left));
  const b = scalar(evaluate(flow, right));
  if (operands.length > 2) for (const operand of operands.slice(2)) evaluate(flow, operand);
  if (operator === 'eq' || operator === 'ne') compareTexts(flow, node, a, b);
  if (operator === 'x') return derived(a);
  if (operator === '..' || operator === '...') return listOf(numeric());
  return numeric(undefined, node);
}

function evaluateConcatenation(flow: Flow, operands: readonly Expression[]): Value {
  return concatenate(operands.map((operand) => asText(flow, operand, scalar(evaluate(flow, operand)))));
}

/** Flags are put together with `|`, and in old code with `+`. */
function combineNumbers(flow: Flow, node: Binary): Value {
  let total: number | undefined = 0;
  for (const operand of node.operands) {
    const { number } = scalar(evaluate(flow, operand));
    if (number === undefined || total === undefined) total = undefined;
    else total = node.operator === '|' ? total | number : total + number;
  }
  return numeric(total, node);
}

function evaluateElement(flow: Flow, node: Subscript): Value {
  const alias = aliasOf(flow, node);
  return alias ? flow.read(alias) : readElement(flow, node, evaluate(flow, baseOf(node)), evaluate(flow, node.index));
}

function evaluatePattern(flow: Flow, pattern: Pattern, subject: Expression | undefined): Value {
  const value = subject && evaluate(flow, subject);
  const searched =
    value ??
    (pattern.operator === 'qr' || isCallOf(pattern.parent, 'split')
      ? undefined
      : flow.state.get(flow.special.topic.slot));
  for (const part of pattern.interpolated)
    useLineInPattern(flow, pattern, part, evaluate(flow, part), searched ?? unknown());
  if (pattern.operator === 'qr') return unknown();
  flow.lastMatch = pattern;
  flow.lastCapture = wholeCapture(pattern, searched);
  matchLine(flow, pattern, searched);
  const { replacement } = pattern;
  if (!replacement && searched?.known) screenInPlace(flow, subject, searched, screenOf(pattern), pattern);
  if (!replacement) return match(pattern, flow.lastCapture);
  if (replacement.kind === 'block') runOptionally(flow, replacement);
  const put = replacement.kind === 'block' ? undefined : evaluate(flow, replacement);
  return substitute(flow, pattern, subject, value ?? flow.read(flow.special.topic), put);
}
