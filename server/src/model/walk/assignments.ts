import { isListTarget } from '../../syntax/context';
import type { Assignment, Declaration, Expression } from '../../syntax/tree';
import { membersOf, unwrap } from '../../syntax/walk';
import { isHash } from '../effects/elements';
import type { Flow } from '../effects/flow';
import { copyHandle, letEscape } from '../effects/holders';
import { argumentsFor, takesArguments } from '../effects/inputs';
import { assignedItem, joinItems } from '../effects/lists';
import { disturb, storable, store, symbolOf } from '../effects/places';
import { append } from '../effects/texts';
import { asText, noteTemporaryName } from '../effects/variables';
import { derived, forget, listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { items } from '../facts/items';
import { join } from '../facts/join';
import { label } from '../facts/label';
import { meet } from '../facts/state';
import { nothing, numeric, scalar, unknown, type Value } from '../facts/value';
import { branch } from './conditions';
import { evaluate, evaluatePairs } from './evaluate';

export function declare(flow: Flow, node: Declaration): Value {
  for (const target of membersOf(node.target)) {
    if (target.kind !== 'variable') {
      if (target.kind !== 'call') disturb(flow, target);
      continue;
    }
    const symbol = flow.names.symbols.of(target);
    if (node.keyword === 'local') flow.localize(symbol);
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
    operator === '.=' ? append(node, asText(flow, target, old), operand) : operator === 'x=' ? derived(old) : numeric();
  noteTemporaryName(flow, node, value);
  store(flow, target, value);
  return value;
}

function assignScalar(flow: Flow, node: Assignment): Value {
  const { target, value: source } = node;
  let value = scalar(evaluate(flow, source));
  if (value.known) noteTemporaryName(flow, node, value);
  const from = unwrap(source);
  if (
    value.get(handleState) &&
    !flow.inputOf(value) &&
    (from.kind === 'subscript' || from.kind === 'ternary' || from.kind === 'logical' || symbolOf(flow, from))
  ) {
    const place = unwrap(target);
    value =
      place.kind === 'subscript' ? storable(flow, value, from) : copyHandle(flow, value, from, symbolOf(flow, place));
  }
  if (target.kind === 'declaration') declare(flow, target);
  assignTo(flow, target, value);
  return value;
}

function assignList(flow: Flow, { target, value: source }: Assignment): Value {
  const targets = membersOf(target.kind === 'declaration' ? target.target : target);
  const [first] = targets;
  if (first && targets.length === 1 && isHash(first)) {
    const known = evaluatePairs(flow, source.kind === 'list' ? source.items : [source]);
    if (target.kind === 'declaration') declare(flow, target);
    assignTo(flow, first, known);
    return known;
  }
  const firstParameter = takesArguments(flow, source);
  const sources = source.kind === 'list' && targets.length > 1 ? source.items : [source];
  const values = firstParameter === undefined ? sources.map((item) => evaluate(flow, item)) : [];
  const [only] = values;
  const isOneByOne = values.length > 1 && values.every((value) => !value.isList);
  const each = isOneByOne ? values : values.length === 1 ? only?.get(items) : undefined;
  const common = values.length > 0 ? values.reduce(joinItems) : unknown();
  if (target.kind === 'declaration') declare(flow, target);
  targets.forEach((item, i) => {
    if (item.kind === 'call') return;
    if (item.kind === 'declaration') declare(flow, item);
    if (firstParameter !== undefined) assignTo(flow, item, argumentsFor(flow, item, firstParameter + i));
    else if (isListTarget(item)) {
      letEscape(flow, common, values.length === 1 ? source : undefined);
      assignTo(
        flow,
        item,
        item.kind === 'variable' && item.sigil === '%'
          ? forget(listOf(common))
          : listOf(common)
              .set(items, i === 0 ? each : undefined)
              .set(label, i === 0 && values.length === 1 ? only?.get(label) : undefined),
      );
    } else
      assignTo(
        flow,
        item,
        each?.[i] ?? (i === 0 && only && !only.isList ? only : assignedItem(common, i, i === targets.length - 1)),
      );
  });
  return listOf(common);
}

/** Runs what a target has in it, such as an index, and then sets it. */
function assignTo(flow: Flow, expression: Expression, value: Value): void {
  let target = unwrap(expression);
  while (target.kind === 'assignment' || target.kind === 'declaration') target = unwrap(target.target);
  const isPlain = target.kind === 'list' || symbolOf(flow, target) !== undefined;
  if (!isPlain) evaluate(flow, target.kind === 'subscript' ? target.base : target);
  store(flow, target, value, !isPlain && target.kind === 'subscript' ? evaluate(flow, target.index) : undefined);
}
