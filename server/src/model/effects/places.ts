// Variables and elements as places that hold a value. An expression here has been evaluated already.
import type { Expression, Subscript, Variable } from '../../syntax/tree';
import { literalText, unwrap } from '../../syntax/walk';
import { derived, forget } from '../facts/derive';
import { directory } from '../facts/directory';
import { fields } from '../facts/fields';
import { handleState, loseSightOf } from '../facts/handle';
import { lineEnd } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import type { Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { noteHolder } from './files';
import type { Flow } from './flow';
import { aliasOf } from './summary';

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

/** Notes that a value has gone where the flow cannot follow, and gives it as it is known from there on. */
export function letEscape(flow: Flow, value: Value, holder?: Expression): Value {
  if (!value.known) return value;
  const use = flow.useOf(value);
  if (use) use.hasEscaped = true;
  const openings = value.get(handleState)?.openings;
  if (!openings) return value;
  loseSightOf(openings);
  const escaped = value.with(handleState, { openings, hasEscaped: true });
  const symbol = holder && symbolOf(flow, holder);
  if (symbol) flow.write(symbol, escaped);
  return escaped;
}

/** Once a container is used as a whole, its elements may change in ways that the flow does not see. */
export function readWhole(flow: Flow, symbol: PerlSymbol, node: Variable): Value {
  const value = flow.read(symbol);
  if (!value.get(fields) || (node.parent?.kind === 'subscript' && node.parent.base === node)) return value;
  const plain = derived(value).copy({ isList: value.isList });
  flow.refine(symbol, plain);
  return plain;
}

/** Puts a value where an expression points. */
export function store(flow: Flow, expression: Expression, value: Value): void {
  const target = unwrap(expression);
  const symbol = symbolOf(flow, target);
  if (symbol) {
    storeInSymbol(flow, symbol, symbol === flow.analysis.separator ? value.copy({ source: target }) : value);
  } else if (target.kind === 'assignment' || target.kind === 'declaration') {
    store(flow, target.target, value);
  } else {
    letEscape(flow, value);
    if (target.kind === 'subscript') storeInElement(flow, target, value);
    else disturb(flow, target);
  }
}

export function storeInSymbol(flow: Flow, symbol: PerlSymbol, value: Value): void {
  if (symbol === flow.analysis.arguments) flow.hasOpaqueArguments = true;
  flow.write(symbol, value);
  if (!value.known) return;
  noteHolder(flow, symbol, value);
  const use = flow.useOf(value);
  if (!use || use.holder === symbol) return;
  const isLocal = symbol.declaration !== undefined && !symbol.isShared;
  if (isLocal && (!use.holder || use.holder.name.startsWith('$_['))) use.holder = symbol;
  else use.hasEscaped = true;
}

const MAX_FIELDS = 8;

function storeInElement(flow: Flow, target: Subscript, value: Value): void {
  const { base, index } = target;
  const symbol = base.kind === 'variable' && !target.isSlice ? flow.names.symbols.of(base) : undefined;
  const key = literalText(index);
  const container = symbol && key !== undefined && target.bracket === '{' ? flow.read(symbol) : undefined;
  const known = container?.get(fields);
  if (!symbol || !container || key === undefined || (known?.size ?? 0) >= MAX_FIELDS) {
    disturb(flow, base, value);
    return;
  }
  let kept = value;
  for (let it = value.known; it; it = it.next)
    if (it.fact !== origin && it.fact !== lineEnd && it.fact !== directory) kept = derived(value);
  const filled = container.copy({ isNothing: false });
  filled.known = undefined;
  flow.write(symbol, filled.set(origin, container.get(origin)).set(fields, new Map(known).set(key, kept)));
}

/** Forgets what was known of whatever an expression points into. */
export function disturb(flow: Flow, expression: Expression, incoming?: Value): void {
  const target = unwrap(expression);
  const symbol = target.kind === 'subscript' || target.kind === 'variable' ? symbolOf(flow, target) : undefined;
  if (symbol) {
    if (symbol === flow.analysis.arguments) flow.hasOpaqueArguments = true;
    const old = flow.read(symbol);
    letEscape(flow, old);
    const value = forget(old);
    if (symbol.name.startsWith('@')) value.set(origin, value.get(origin) ?? incoming?.get(origin));
    flow.write(symbol, value);
  } else if (target.kind === 'subscript') disturb(flow, target.base, incoming);
  else if (target.kind === 'declaration' || target.kind === 'assignment') disturb(flow, target.target);
  else if (target.kind === 'dereference' && target.target.kind !== 'block') disturb(flow, target.target);
  else if (target.kind === 'list') for (const item of target.items) disturb(flow, item);
}
