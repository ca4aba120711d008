import type { Assignment, Declaration, Expression, Subscript } from '../../syntax/tree';
import { membersOf, unwrap } from '../../syntax/walk';
import { isListTarget } from '../context';
import type { PerlSymbol } from '../names/symbols';
import { concatenate, derived, itemOf, listOf, nothing, numeric, scalar, unknown, type Value } from '../value';
import { branch } from './conditions';
import { evaluate, symbolOf } from './evaluate';
import { noteHolder } from './files';
import { forget, type Flow } from './flow';
import { letEscape } from './handles';
import { join } from './join';
import { meet } from './state';
import { aliasOf, parameterAt, takesArguments } from './summary';

export function declare(flow: Flow, node: Declaration): Value {
  for (const target of membersOf(node.target)) {
    if (target.kind !== 'variable') {
      if (target.kind !== 'call') disturb(flow, target);
      continue;
    }
    const symbol = flow.names.symbols.of(target);
    if (node.keyword === 'local') flow.localized.push([symbol, flow.state.get(symbol.slot)]);
    if (node.keyword === 'local' || node.keyword === 'my') {
      const empty = nothing(target.sigil === '@' || target.sigil === '%');
      empty.source = node;
      flow.refine(symbol, empty);
    }
  }
  return nothing();
}

export function assign(flow: Flow, node: Assignment): Value {
  const { operator, target } = node;
  if (operator === '=') return isListTarget(target) ? assignList(flow, node) : assignScalar(flow, node);
  if (operator === '||=' || operator === '//=' || operator === '&&=') {
    const { whenTrue, whenFalse, value: old } = branch(flow, target);
    flow.state = operator === '&&=' ? whenTrue : whenFalse;
    const value = scalar(evaluate(flow, node.value));
    store(flow, target, value);
    flow.state = meet(flow.state, operator === '&&=' ? whenFalse : whenTrue);
    return join(old, value);
  }
  const operand = scalar(evaluate(flow, node.value));
  const old = evaluate(flow, target);
  const value =
    operator === '.='
      ? concatenate(old.isNothing ? [operand] : [old, operand])
      : operator === 'x='
        ? derived(old)
        : numeric();
  store(flow, target, value, 'changed');
  return value;
}

function assignScalar(flow: Flow, { target, value: source }: Assignment): Value {
  let value = scalar(evaluate(flow, source));
  // Two names for one handle: what is done through either would go unseen by the other.
  if (value.handle && symbolOf(flow, source) && value.rare?.parameter === undefined)
    value = letEscape(flow, value, source);
  if (target.kind === 'declaration') declare(flow, target);
  store(flow, target, value);
  return value;
}

function assignList(flow: Flow, { target, value: source }: Assignment): Value {
  const targets = membersOf(target.kind === 'declaration' ? target.target : target);
  const firstParameter = takesArguments(flow, source, targets);
  const sources = source.kind === 'list' && targets.length > 1 ? source.items : [source];
  const values = firstParameter === undefined ? sources.map((item) => evaluate(flow, item)) : [];
  const [only] = values;
  const isOneByOne = values.length > 1 && values.every((value) => !value.isList);
  const items = isOneByOne ? values : values.length === 1 ? only?.rare?.items : undefined;
  const common = values.length > 0 ? values.reduce(join) : unknown();
  if (target.kind === 'declaration') declare(flow, target);
  targets.forEach((item, i) => {
    if (item.kind === 'call') return;
    if (item.kind === 'declaration') declare(flow, item);
    if (isListTarget(item)) {
      letEscape(flow, common);
      store(flow, item, item.kind === 'variable' && item.sigil === '%' ? forget(listOf(common)) : listOf(common));
    } else if (firstParameter !== undefined) store(flow, item, parameterAt(flow, firstParameter + i));
    else store(flow, item, items?.[i] ?? (i === 0 && only && !only.isList ? only : itemOf(common)));
  });
  return listOf(common);
}

/** Puts a value where an expression points. `changed` says that the expression has been evaluated already. */
export function store(flow: Flow, expression: Expression, value: Value, how?: 'changed'): void {
  const target = unwrap(expression);
  const symbol = symbolOf(flow, target);
  if (symbol) {
    storeInSymbol(flow, symbol, symbol === flow.analysis.separator ? value.with({ source: target }) : value);
  } else if (target.kind === 'subscript') {
    if (!how) evaluate(flow, target);
    letEscape(flow, value);
    storeInElement(flow, target, value);
  } else if (target.kind === 'assignment' || target.kind === 'declaration') {
    store(flow, target.target, value, how);
  } else {
    if (!how && target.kind !== 'list') evaluate(flow, target);
    letEscape(flow, value);
    disturb(flow, target);
  }
}

export function storeInSymbol(flow: Flow, symbol: PerlSymbol, value: Value): void {
  if (symbol === flow.analysis.arguments) flow.hasOpaqueArguments = true;
  flow.write(symbol, value);
  if (value.handle) noteHolder(flow, symbol, value);
  const parameter = value.rare?.parameter === undefined ? undefined : flow.parameters[value.rare.parameter];
  if (!parameter || parameter.holder === symbol) return;
  const isLocal = symbol.declaration !== undefined && !symbol.isShared;
  if (isLocal && (!parameter.holder || parameter.holder.name.startsWith('$_['))) parameter.holder = symbol;
  else parameter.hasEscaped = true;
}

const MAX_FIELDS = 8;

function storeInElement(flow: Flow, target: Subscript, value: Value): void {
  const { base, index } = target;
  const symbol = base.kind === 'variable' && !target.isSlice ? flow.names.symbols.of(base) : undefined;
  const key =
    index.kind === 'string' && index.parts.every((part) => part.kind === 'text')
      ? evaluate(flow, index).key
      : undefined;
  const container = symbol && key !== undefined && target.bracket === '{' ? flow.read(symbol) : undefined;
  const fields = container?.rare?.fields;
  if (!symbol || !container || key === undefined || (fields?.size ?? 0) >= MAX_FIELDS) {
    disturb(flow, base, value);
    return;
  }
  const kept = (value.handle ?? value.rare) ? derived(value) : value;
  flow.write(symbol, container.with({ isNothing: false, rare: { fields: new Map(fields).set(key, kept) } }));
}

/** Forgets what was known of whatever an expression points into. */
export function disturb(flow: Flow, expression: Expression, incoming?: Value): void {
  const target = unwrap(expression);
  const symbol =
    target.kind === 'subscript'
      ? aliasOf(flow, target)
      : target.kind === 'variable'
        ? symbolOf(flow, target)
        : undefined;
  if (symbol) {
    if (symbol === flow.analysis.arguments) flow.hasOpaqueArguments = true;
    const old = flow.read(symbol);
    letEscape(flow, old);
    const value = forget(old);
    if (symbol.name.startsWith('@')) value.outside ??= incoming?.outside;
    flow.write(symbol, value);
  } else if (target.kind === 'subscript') disturb(flow, target.base, incoming);
  else if (target.kind === 'declaration' || target.kind === 'assignment') disturb(flow, target.target);
  else if (target.kind === 'dereference' && target.target.kind !== 'block') disturb(flow, target.target);
  else if (target.kind === 'list') for (const item of target.items) disturb(flow, item);
}
