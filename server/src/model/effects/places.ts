// Variables and elements as places that hold a value. An expression here has been evaluated already.
import { BUILTINS } from '../../syntax/keywords';
import type { Dereference, Expression, Sigil, Subscript, Variable } from '../../syntax/tree';
import { literalText, outermost, unwrap } from '../../syntax/walk';
import { contents, shallow, valuesIn, withoutReferences } from '../facts/contents';
import { forget } from '../facts/derive';
import { handleState } from '../facts/handle';
import { input } from '../facts/input';
import { inPlaceOf } from '../facts/lineEnd';
import { isPathObject } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { referent } from '../facts/reference';
import { constant, freshKey, numeric, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { isSelf } from '../names/units';
import { isReworked } from './cleaning';
import { elementOf, isHash, noteField, withElement } from './elements';
import { itemWithFileFacts, noteHolder } from './files';
import type { Flow } from './flow';
import { copyHandle, letEscape } from './holders';
import { aliasOf, ARRAY_KEY, loseInputs, SCALAR_KEY } from './inputs';
import { referentOf, withPart, withReferent } from './referents';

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
    case 'dereference': {
      const reference = referenceOf(node);
      const target = reference && referentAt(flow, reference);
      return target?.name.startsWith(node.sigil) ? target : undefined;
    }
    default:
      return undefined;
  }
}

/** The variable that the reference in another one leads to. */
function referentAt(flow: Flow, node: Expression): PerlSymbol | undefined {
  const isKnown = node.kind === 'variable' && node.sigil === '$' && flow.state.get(node.slot)?.get(referent);
  return isKnown ? flow.read(flow.names.symbols.of(node)).get(referent) : undefined;
}

export function storeInSymbol(flow: Flow, symbol: PerlSymbol, value: Value): void {
  if (symbol === flow.special.arguments) flow.hasOpaqueArguments = true;
  flow.write(symbol, inPlaceOf(value, flow.state.get(symbol.slot)));
  if (!value.known) return;
  noteHolder(flow, { symbol }, value);
  const given = flow.inputOf(value);
  if (given?.holder === symbol) return;
  const isLocal = symbol.declaration !== undefined && !symbol.isShared;
  if (given && isLocal && (!given.holder || given.holder.name.startsWith('$_['))) given.holder = symbol;
  else if (!isLocal || (given && given.path.kind !== 'field')) loseInputs(flow, value);
}

/** Containers inside containers are followed this far. */
const MAX_STEPS = 4;

/** The expression that a dereference follows. */
export function referenceOf({ target }: Dereference): Expression | undefined {
  if (target.kind !== 'block') return target;
  const [only] = target.statements;
  return only?.kind === 'statement' && target.statements.length === 1 ? only.expression : undefined;
}

/** `$$self{key}` is `$self->{key}`. */
export function baseOf({ base, bracket, isSlice }: Subscript): Expression {
  return (
    (base.kind === 'dereference' && base.sigil === '%' && bracket === '{' && !isSlice
      ? referenceOf(base)
      : undefined) ?? base
  );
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
  const target = holder && referentAt(flow, holder);
  const outer = target ? flow.read(target) : holder && valueAt(flow, holder, steps - 1);
  if (!outer) return undefined;
  if (node.kind === 'subscript') return elementOf(flow, node, outer, valueAt(flow, node.index, steps - 1) ?? unknown());
  return node.kind === 'dereference' ? referentOf(flow, node.sigil, { node, value: outer }) : undefined;
}

/** The container, or the reference, that a place is a part of. */
function holderOf(node: Expression): Expression | undefined {
  if (node.kind === 'subscript') return node.isSlice ? undefined : baseOf(node);
  return node.kind === 'dereference' && node.sigil.length === 1 && '@%$'.includes(node.sigil)
    ? referenceOf(node)
    : undefined;
}

export function isInVariable(expression: Expression | undefined): boolean {
  const node = expression && unwrap(expression);
  return node !== undefined && (node.kind === 'variable' || isInVariable(holderOf(node)));
}

/** Gives a place a value, and each container around it a new one. It fails where they lead to no variable. */
function put(flow: Flow, expression: Expression, value: Value, index?: Value, steps = MAX_STEPS): boolean {
  const node = unwrap(expression);
  const symbol = symbolOf(flow, node);
  if (symbol) {
    if (flow.isExposed(symbol) && !flow.inputOf(value)) for (const inner of valuesIn(value)) loseInputs(flow, inner);
    flow.write(symbol, value);
    return true;
  }
  const holder = steps > 0 ? holderOf(node) : undefined;
  const target = holder && referentAt(flow, holder);
  const outer = target ? flow.read(target) : holder && valueAt(flow, holder, steps - 1);
  if (!holder || !outer) return false;
  const filled =
    node.kind === 'subscript'
      ? withElement(flow, node, outer, index ?? valueAt(flow, node.index) ?? unknown(), value)
      : withWhole(flow, (node as Dereference).sigil, outer, value);
  if (!filled) return false;
  if (node.kind === 'subscript' && outer.known && isReworked(flow, node))
    flow.reworked.push({ container: holder, item: value });
  if (target) flow.write(target, filled);
  return target !== undefined || put(flow, holder, filled, undefined, steps - 1);
}

/** A reference after all that it leads to is set. Nothing where that cannot be kept. */
function withWhole(flow: Flow, sigil: Sigil, reference: Value, value: Value): Value | undefined {
  if (sigil !== '%' && flow.inputOf(reference))
    return withPart(flow, reference, sigil === '@' ? ARRAY_KEY : SCALAR_KEY, value);
  if (sigil === '$') return undefined;
  loseInputs(flow, reference);
  return withReferent(sigil === '@', reference, value);
}

/** Gives a variable or an element the reference that it has already, with other contents. */
export function refinePlace(flow: Flow, node: Expression, value: Value): void {
  const symbol = unwrap(node).kind === 'word' ? undefined : symbolOf(flow, node);
  if (symbol) flow.refine(symbol, value);
  else if (!put(flow, node, value) && unwrap(node).kind === 'method') disturbObject(flow, unwrap(node));
}

/** The object at the start of a chain of methods. */
function disturbObject(flow: Flow, node: Expression): void {
  if (node.kind === 'method') disturbObject(flow, unwrap(node.invocant));
  else if (node.kind === 'variable')
    flow.refine(flow.names.symbols.of(node), withoutReferences(flow.read(flow.names.symbols.of(node))));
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
    const isField = target.kind === 'subscript' && target.bracket === '{' && literalText(target.index) !== undefined;
    // Under any other index, how a handle was opened still holds, but not all its uses will be seen.
    if (!isField) letEscape(flow, value);
    const stored = storable(
      flow,
      isField || !value.known ? value : value.copy({ key: freshKeyOf(value) }).set(input, undefined),
    );
    if (target.kind === 'subscript' && isSelf(baseOf(target))) noteField(flow, target.index, stored);
    if (!put(flow, target, stored, index)) disturb(flow, target, value);
  }
}

const freshKeyOf = (value: Value): string => (value.get(handleState) && !isPathObject(value) ? freshKey() : value.key);

/** A value as a container holds it. `source` is where it is taken from. */
export function storable(flow: Flow, given: Value, source?: Expression): Value {
  const value = flow.hasDirectories && flow.fileFacts(given.key).isDirectory ? itemWithFileFacts(flow, given) : given;
  if (!value.known) return value;
  const kept = flow.inputOf(value);
  if (kept) kept.isKept = true;
  const copy = copyHandle(flow, value, source);
  const state = value.get(handleState);
  // Code goes on with the copy that it puts in a container.
  return shallow(
    state && !state.hasEscaped && copy.get(handleState)?.hasEscaped
      ? value.copy({ key: freshKeyOf(value) }).set(handleState, { ...state, isCopied: true })
      : copy,
  );
}

export function disturbSymbol(flow: Flow, symbol: PerlSymbol, incoming?: Value): void {
  if (symbol === flow.special.arguments) flow.hasOpaqueArguments = flow.changesArguments = true;
  const old = flow.read(symbol);
  const value = forget(letEscape(flow, old.get(referent) === symbol ? old.with(referent, undefined) : old));
  if (symbol.name.startsWith('@')) value.set(origin, value.get(origin) ?? incoming?.get(origin));
  flow.write(symbol, inPlaceOf(value, old));
}

/** Forgets what was known of whatever an expression points into. */
export function disturb(flow: Flow, expression: Expression, incoming?: Value): void {
  const target = unwrap(expression);
  const symbol = target.kind === 'subscript' || target.kind === 'variable' ? symbolOf(flow, target) : undefined;
  if (symbol) disturbSymbol(flow, symbol, incoming);
  else if (target.kind === 'subscript') disturb(flow, target.base, incoming);
  else if (target.kind === 'declaration' || target.kind === 'assignment') disturb(flow, target.target);
  else if (target.kind === 'list') for (const item of target.items) disturb(flow, item);
  else if (target.kind === 'dereference') {
    const reference = referenceOf(target);
    // It may be any variable to which a reference was taken.
    if (target.sigil === '$' && !symbolOf(flow, target)) flow.runOtherCode();
    if (reference) disturb(flow, reference);
  }
}

/** Once a reference is copied, what it leads to can change through the copy. The copy takes what was known. */
export function noteCopy(flow: Flow, node: Variable | Subscript | Dereference, value: Value): void {
  if (!value.get(contents) || isLookedInto(node)) return;
  // The values of a hash go into a list.
  if (isHash(node)) for (const inner of valuesIn(value)) letEscape(flow, inner);
  giveAway(flow, node, value);
}

export function giveAway(flow: Flow, holder: Expression, value: Value): void {
  const node = unwrap(holder);
  if (!value.get(contents) || !/^(?:variable|subscript|dereference)$/.test(node.kind)) return;
  const rest = withoutReferences(value, isHash(node));
  if (!isHash(node)) rest.set(input, undefined).key = freshKey();
  if (!isHash(node)) loseInputs(flow, value);
  refinePlace(flow, node, rest);
}

function isLookedInto(node: Expression): boolean {
  const whole = outermost(node);
  const parent = whole.parent?.kind === 'statement' ? whole.parent.parent?.parent : whole.parent;
  if (parent?.kind === 'assignment') return parent.target === whole;
  // What a sub or a method does with a reference is told by the call.
  if (parent?.kind === 'method' || (parent?.kind === 'call' && !BUILTINS.has(parent.name))) return !isHash(node);
  if (parent?.kind === 'call')
    return (
      /^(?:keys|exists|defined|ref|scalar|bless|push|unshift|return)$/.test(parent.name) && parent.args[0] === whole
    );
  return (
    parent?.kind === 'sub' ||
    (parent?.kind === 'unary' && parent.operator === '!') ||
    parent?.kind === 'subscript' ||
    parent?.kind === 'dereference' ||
    parent?.kind === 'branch'
  );
}
