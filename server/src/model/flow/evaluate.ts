import { CONSTANTS } from '../../reference/constants';
import type { Binary, Expression, Pattern, Quoted, Subscript, Unary, Variable, Word } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import type { PerlSymbol } from '../names/symbols';
import {
  concatenate,
  constant,
  derived,
  isWord,
  itemOf,
  listOf,
  nothing,
  numeric,
  scalar,
  unknown,
  Value,
} from '../value';
import { assign, declare, disturb, store } from './assignments';
import { evaluateCall, evaluateWord } from './calls';
import { branch } from './conditions';
import { runBlock, runGuarded, runOptionally } from './control';
import type { Flow } from './flow';
import { letEscape } from './handles';
import { performOperator } from './io';
import { join } from './join';
import { evaluateMethod } from './methods';
import { seeksUnsafeCharacters, wordCaptures } from './patterns';
import { meet } from './state';
import { aliasOf, readArguments } from './summary';

/** Walks an expression in the order in which it runs, and gives what is known of its value. */
export function evaluate(flow: Flow, node: Expression): Value {
  switch (node.kind) {
    case 'variable':
      return readVariable(flow, node);
    case 'string':
      return interpolate(flow, node);
    case 'number':
      return numeric(node.value, node);
    case 'subscript':
      return readElement(flow, node);
    case 'call':
      return evaluateCall(flow, node);
    case 'method':
      return evaluateMethod(flow, node);
    case 'assignment':
      return assign(flow, node);
    case 'list':
      return evaluateList(flow, node.items);
    case 'anonymousArray':
    case 'anonymousHash':
      for (const item of node.items) if (!isLiteral(item)) evaluateEscaping(flow, item);
      return unknown();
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
    case 'dereference': {
      const target = node.target.kind === 'block' ? runBlock(flow, node.target) : evaluate(flow, node.target);
      if (node.sigil === '&') flow.runOtherCode();
      if (node.sigil === '*') letEscape(flow, target);
      if (node.sigil === '$#') return numeric();
      const value = derived(target);
      value.isList = node.sigil === '@' || node.sigil === '%';
      return value;
    }
    case 'pattern':
      return evaluatePattern(flow, node, undefined);
    case 'readline':
    case 'fileTest':
    case 'glob':
    case 'command':
      return performOperator(flow, node);
    case 'do':
      return runBlock(flow, node.body);
    case 'eval':
      return runGuarded(flow, node.body);
    case 'try':
      runGuarded(flow, node.body);
      for (const handler of node.handlers) runOptionally(flow, () => runBlock(flow, handler));
      return unknown();
    case 'sub':
    case 'missing':
      return unknown();
  }
}

function isLiteral(node: Expression): boolean {
  const { kind } = node;
  return kind === 'number' || (kind === 'string' && !node.interpolates);
}

/** Evaluates something that is kept where the flow cannot follow it. */
export function evaluateEscaping(flow: Flow, node: Expression): Value {
  const value = evaluate(flow, node);
  if (value.handle ?? value.rare) letEscape(flow, value, node);
  return value;
}

const MAX_ITEMS = 4;

export function evaluateList(flow: Flow, items: Expression[]): Value {
  const [only] = items;
  if (!only) return nothing(true);
  if (items.length === 1) return evaluate(flow, only);
  if (items.length > MAX_ITEMS) return evaluateTable(flow, only, items.slice(1));
  const values = items.map((item) => evaluateEscaping(flow, item));
  const list = listOf(values.reduce(joinItems));
  if (values.every((value) => !value.isList) && values.some((value) => value.handle ?? value.newline)) {
    list.rare = { ...list.rare, items: values };
  }
  return list;
}

/** A long list is mostly literals, which have nothing to take away once its items have nothing in common. */
function evaluateTable(flow: Flow, first: Expression, rest: Expression[]): Value {
  let common = evaluateEscaping(flow, first);
  for (const item of rest) {
    if (!isLiteral(item) || !knowsNothing(common)) common = joinItems(common, evaluateEscaping(flow, item));
  }
  return listOf(common);
}

function knowsNothing(a: Value): boolean {
  return !a.isNothing && !a.isWord && !a.newline && !a.rare && !a.directory && !a.isEscaped && a.text === undefined;
}

function joinItems(a: Value, b: Value): Value {
  return knowsNothing(a) && !b.outside ? a : join(a, b);
}

/** The variable or the handle that an expression is, if it is a plain one. */
export function symbolOf(flow: Flow, expression: Expression): PerlSymbol | undefined {
  const node = unwrap(expression);
  switch (node.kind) {
    case 'variable':
    case 'word':
      return flow.names.symbols.of(node);
    case 'declaration':
      return symbolOf(flow, node.target);
    case 'subscript':
      return aliasOf(flow, node);
    case 'unary':
      return node.operator === '\\' && node.operand.kind === 'variable' && node.operand.sigil === '*'
        ? symbolOf(flow, node.operand)
        : undefined;
    default:
      return undefined;
  }
}

const OUTSIDE_VARIABLES = new Set(['@ARGV', '%ENV', '$ARGV']);
const NUMERIC_VARIABLES = new Set(['$$', '$.', '$?', '$<', '$>', '$^T']);

function readVariable(flow: Flow, node: Variable): Value {
  if (node.sigil === '$#') return numeric();
  const symbol = flow.names.symbols.of(node);
  if (!symbol.isSpecial) return withoutFields(flow, symbol, node);
  if (symbol === flow.analysis.arguments) return readArguments(flow, node);
  if (NUMERIC_VARIABLES.has(symbol.name)) return new Value(`\0${symbol.name}\0`).with({ isWord: true, source: node });
  if (node.sigil === '$' && /^[1-9]$/.test(node.name))
    return unknown({ isWord: capturesOf(flow, flow.lastMatch)[Number(node.name) - 1] ?? false });
  const value = withoutFields(flow, symbol, node);
  if (OUTSIDE_VARIABLES.has(symbol.name)) return value.with({ outside: node });
  return symbol.name === '$File::Find::name' ? value.with({ source: node }) : value;
}

/** Once a container is used as a whole, its elements may change in ways that the flow does not see. */
function withoutFields(flow: Flow, symbol: PerlSymbol, node: Variable): Value {
  const value = flow.read(symbol);
  if (!value.rare?.fields || (node.parent?.kind === 'subscript' && node.parent.base === node)) return value;
  const plain = derived(value).with({ isList: value.isList });
  flow.refine(symbol, plain);
  return plain;
}

function capturesOf(flow: Flow, pattern: Pattern | undefined): boolean[] {
  if (!pattern) return [];
  const { captures, tree } = flow.analysis;
  const known = captures.get(pattern) ?? wordCaptures(tree.text.slice(pattern.body.start, pattern.body.end));
  captures.set(pattern, known);
  return known;
}

function readElement(flow: Flow, node: Subscript): Value {
  const alias = aliasOf(flow, node);
  if (alias) return flow.read(alias);
  const base = evaluate(flow, node.base);
  const index = evaluate(flow, node.index);
  const field = base.rare?.fields?.get(index.key);
  if (field) return field;
  const key = base.key.length + index.key.length < 200 ? `\0${base.key}{${index.key}}\0` : undefined;
  if (node.bracket === '{' || (!base.isList && !node.isSlice)) {
    const element = new Value(key);
    element.outside = base.outside && node.base.kind === 'variable' && node.base.name === 'ENV' ? node : base.outside;
    element.isList = node.isSlice && (index.isList || node.bracket === '{');
    return element;
  }
  const item = itemOf(base, key);
  item.isList = node.isSlice && index.isList;
  // Picking by position may be what passes over `.` and `..`.
  if (item.rare?.entry) item.rare.entry.excludedDots = -1;
  return item;
}

export function interpolate(flow: Flow, node: Quoted): Value {
  const only = node.parts[0];
  if (!only) return constant('', node);
  if (node.parts.length === 1 && only.kind === 'text') return constant(only.value, node);
  return concatenate(node.parts.map((part) => (part.kind === 'text' ? constant(part.value) : textOf(flow, part))));
}

/** An expression as a piece of a string. */
function textOf(flow: Flow, node: Expression): Value {
  const value = evaluate(flow, node);
  if (value.isList) return unknown({ outside: value.outside, isEscaped: value.isEscaped || isWord(value) });
  const owner = value.rare?.object === 'File::Temp' ? symbolOf(flow, node) : undefined;
  return owner ? value.withRare({ temporaryOwner: owner }) : value;
}

function evaluateUnary(flow: Flow, node: Unary): Value {
  const { operator, operand } = node;
  const value = evaluate(flow, operand);
  if (operator === '+') return value;
  if (operator === '-' && value.number !== undefined) return numeric(-value.number, node);
  if (operator === '++' || operator === '--') store(flow, operand, numeric());
  if (operator !== '\\') return numeric();
  if (operand.kind === 'variable' && operand.sigil === '*') return value;
  disturb(flow, operand);
  return unknown({ source: node });
}

function evaluateBinary(flow: Flow, node: Binary): Value {
  const { operator, operands } = node;
  const left = operands[0];
  const right = operands[1];
  if (operator === '.') return concatenate(operands.map((operand) => scalar(evaluate(flow, operand))));
  if (right.kind === 'pattern' && (operator === '=~' || operator === '!~')) return evaluatePattern(flow, right, left);
  if (operator === '|' || operator === '+') return combineNumbers(flow, node);
  const a = scalar(evaluate(flow, left));
  const b = scalar(evaluate(flow, right));
  if (operands.length > 2) for (const operand of operands.slice(2)) evaluate(flow, operand);
  if ((operator === 'eq' || operator === 'ne') && (a.newline ?? b.newline) && !flow.isRehearsal) {
    flow.analysis.comparisons.push(
      a.newline ? { node, operand: left, value: a, other: b } : { node, operand: right, value: b, other: a },
    );
  }
  if (operator === 'x') return derived(a);
  if (operator === '..' || operator === '...') return listOf(numeric());
  return numeric(undefined, node);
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

function evaluatePattern(flow: Flow, pattern: Pattern, subject: Expression | undefined): Value {
  const { topic, tree } = flow.analysis;
  const value = subject ? evaluate(flow, subject) : undefined;
  for (const part of pattern.interpolated) evaluate(flow, part);
  if (pattern.operator === 'qr') return unknown();
  flow.lastMatch = pattern;
  const { replacement } = pattern;
  if (!replacement) {
    const isAssigned = (pattern.parent?.kind === 'binary' ? pattern.parent : pattern).parent?.kind === 'assignment';
    const captures = isAssigned ? capturesOf(flow, pattern) : [];
    const groups = listOf(unknown());
    groups.isWord = captures.length > 0 && captures.every(Boolean);
    return groups;
  }
  if (replacement.kind === 'block') runOptionally(flow, () => runBlock(flow, replacement));
  else evaluate(flow, replacement);
  const before = value ?? flow.read(topic);
  const isCleaned =
    pattern.flags.includes(pattern.operator === 'tr' ? 'c' : 'g') &&
    seeksUnsafeCharacters(pattern.operator === 'tr' ? '[^' : tree.text.slice(pattern.body.start, pattern.body.end));
  const after = unknown(
    isCleaned ? { isEscaped: true } : { outside: before.outside, isWord: isWord(before) && !before.isNothing },
  );
  if (pattern.flags.includes('r')) return after;
  if (subject) store(flow, subject, after, 'changed');
  else flow.write(topic, after);
  return numeric();
}

/** The value of a named constant: one of Fcntl's, or one from `use constant`. */
export function constantNamed(flow: Flow, node: Word | Extract<Expression, { kind: 'call' }>): Value | undefined {
  const { names } = flow;
  const definition = names.constants.size > 0 ? names.constants.get(names.qualify(node.name, node.start)) : undefined;
  if (definition?.kind === 'number') return numeric(definition.value, definition);
  if (definition?.kind === 'string' && definition.parts.every((part) => part.kind === 'text'))
    return interpolate(flow, definition);
  const known =
    definition || names.subCalledBy(node) ? undefined : CONSTANTS.get(node.name.replace(/^(?:Fcntl|POSIX)::/, ''));
  return known && numeric(known.value, node);
}
