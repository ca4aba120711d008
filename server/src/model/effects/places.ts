// Variables and elements as places that hold a value. An expression here has been evaluated already.
import type { Dereference, Expression, Subscript, Variable } from '../../syntax/tree';
import { literalText, outermost, unwrap } from '../../syntax/walk';
import { contents, shallow, withoutReferences } from '../facts/contents';
import { forget } from '../facts/derive';
import { handleState, loseSightOf } from '../facts/handle';
import { inPlaceOf } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { parameter } from '../facts/parameter';
import { constant, freshKey, numeric, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { isSelf } from '../names/units';
import { elementOf, noteField, referentOf, withElement, withReferent } from './elements';
import { noteHolder } from './files';
import type { Flow } from './flow';
import { aliasOf } from './parameters';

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
  else if (holder) refineElement(flow, holder, escaped);
  return escaped;
}

export function storeInSymbol(flow: Flow, symbol: PerlSymbol, value: Value): void {
  if (symbol === flow.special.arguments) flow.hasOpaqueArguments = true;
  flow.write(symbol, inPlaceOf(value, flow.state.get(symbol.slot)));
  if (!value.known) return;
  noteHolder(flow, symbol, value);
  const use = flow.useOf(value);
  if (!use || use.holder === symbol) return;
  const isLocal = symbol.declaration !== undefined && !symbol.isShared;
  if (isLocal && (!use.holder || use.holder.name.startsWith('$_['))) use.holder = symbol;
  else use.hasEscaped = true;
}

/** Containers inside containers are followed this far. */
const MAX_STEPS = 4;

/** The expression that a dereference follows. */
export function referenceOf({ target }: Dereference): Expression | undefined {
  if (target.kind !== 'block') return target;
  const [only] = target.statements;
  return only?.kind === 'statement' && target.statements.length === 1 ? only.expression : undefined;
}

/** What is now in a place, or in an index that is simple enough to be looked at again. */
export function valueAt(flow: Flow, expression: Expression, steps = MAX_STEPS): Value | undefined {
  const node = unwrap(expression);
  if (node.kind === 'number') return numeric(node.value);
  const text = literalText(node);
  if (text !== undefined) return constant(text);
  const symbol = node.kind === 'variable' || node.kind === 'subscript' ? symbolOf(flow, node) : undefined;
  if (symbol)
    return symbol === flow.special.arguments || (node.kind === 'variable' && node.sigil === '$#')
      ? undefined
      : flow.read(symbol);
  const holder = steps > 0 ? holderOf(node) : undefined;
  const outer = holder && valueAt(flow, holder, steps - 1);
  if (!outer) return undefined;
  if (node.kind === 'subscript') return elementOf(flow, node, outer, valueAt(flow, node.index, steps - 1) ?? unknown());
  return node.kind === 'dereference' ? referentOf(node, outer) : undefined;
}

/** The container, or the reference, that a place is a part of. */
function holderOf(node: Expression): Expression | undefined {
  if (node.kind === 'subscript') return node.isSlice ? undefined : node.base;
  return node.kind === 'dereference' && (node.sigil === '@' || node.sigil === '%') ? referenceOf(node) : undefined;
}

/** Gives a place a value, and each container around it a new one. It fails where they lead to no variable. */
function put(flow: Flow, expression: Expression, value: Value, index?: Value, steps = MAX_STEPS): boolean {
  const node = unwrap(expression);
  const symbol = symbolOf(flow, node);
  if (symbol) {
    const use = flow.useOf(value);
    if (use) use.hasEscaped = true;
    flow.write(symbol, value);
    return true;
  }
  const holder = steps > 0 ? holderOf(node) : undefined;
  const outer = holder && valueAt(flow, holder, steps - 1);
  if (!holder || !outer) return false;
  const filled =
    node.kind === 'subscript'
      ? withElement(flow, node, outer, index ?? valueAt(flow, node.index) ?? unknown(), value)
      : withReferent(node.kind === 'dereference' && node.sigil === '@', outer, value);
  return put(flow, holder, filled, undefined, steps - 1);
}

/** Notes more about an element that has not changed. */
export function refineElement(flow: Flow, node: Expression, value: Value): void {
  if (unwrap(node).kind === 'subscript') put(flow, node, value);
}

/** Puts a value where an expression points. `index` is the value of its last subscript, where the walk has it. */
export function store(flow: Flow, expression: Expression, value: Value, index?: Value): void {
  const target = unwrap(expression);
  const symbol = symbolOf(flow, target);
  if (symbol) {
    storeInSymbol(flow, symbol, symbol === flow.special.separator ? value.copy({ source: target }) : value);
  } else if (target.kind === 'assignment' || target.kind === 'declaration') {
    store(flow, target.target, value);
  } else {
    const stored = storable(flow, value);
    if (target.kind === 'subscript' && isSelf(target.base)) noteField(flow, target.index, stored);
    if (!put(flow, target, stored, index)) disturb(flow, target, value);
  }
}

/** A value as a container holds it. How a handle was opened still holds there, but not all its uses will be seen. */
export function storable(flow: Flow, value: Value): Value {
  if (!value.known) return value;
  letEscape(flow, value);
  return shallow(value.get(parameter) === undefined ? value : value.with(parameter, undefined));
}

/** Forgets what was known of whatever an expression points into. */
export function disturb(flow: Flow, expression: Expression, incoming?: Value): void {
  const target = unwrap(expression);
  const symbol = target.kind === 'subscript' || target.kind === 'variable' ? symbolOf(flow, target) : undefined;
  if (symbol) {
    if (symbol === flow.special.arguments) flow.hasOpaqueArguments = true;
    const old = flow.read(symbol);
    const value = forget(letEscape(flow, old));
    if (symbol.name.startsWith('@')) value.set(origin, value.get(origin) ?? incoming?.get(origin));
    flow.write(symbol, inPlaceOf(value, old));
  } else if (target.kind === 'subscript') disturb(flow, target.base, incoming);
  else if (target.kind === 'declaration' || target.kind === 'assignment') disturb(flow, target.target);
  else if (target.kind === 'list') for (const item of target.items) disturb(flow, item);
  else if (target.kind === 'dereference') {
    const reference = referenceOf(target);
    if (reference) disturb(flow, reference);
  }
}

/** Once a reference is copied, what it leads to can change through the copy. The copy takes what was known. */
export function noteCopy(flow: Flow, node: Variable | Subscript | Dereference, value: Value): void {
  if (!value.get(contents) || isLookedInto(node)) return;
  const isHash = node.kind !== 'subscript' && node.sigil === '%';
  const rest = withoutReferences(value, isHash);
  if (!isHash) rest.key = freshKey();
  const symbol = symbolOf(flow, node);
  if (symbol) flow.refine(symbol, rest);
  else put(flow, node, rest);
}

function isLookedInto(node: Expression): boolean {
  const whole = outermost(node);
  const parent = whole.parent?.kind === 'statement' ? whole.parent.parent?.parent : whole.parent;
  if (parent?.kind === 'assignment') return parent.target === whole;
  if (parent?.kind === 'call')
    return /^(?:keys|exists|defined|ref|scalar|bless|push|unshift)$/.test(parent.name) && parent.args[0] === whole;
  return parent?.kind === 'subscript' || parent?.kind === 'dereference' || parent?.kind === 'branch';
}
