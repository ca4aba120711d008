import { isListTarget } from '../../syntax/context';
import { isCallOf } from '../../syntax/position';
import type { Expression, Subscript, Variable } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { listOf } from '../facts/derive';
import type { Sink } from '../facts/encoding';
import { input, madeFrom, numbersIn } from '../facts/input';
import type { LineHarm } from '../facts/ioCall';
import { lineEnd, newlineFrom } from '../facts/lineEnd';
import { Value, numeric, unknown } from '../facts/value';
import type { Screen } from '../names/screens';
import type { PerlSymbol } from '../names/symbols';
import { Flow } from './flow';

// What the sub that is being walked is given: its arguments, and their fields.

/** An argument; those from a position on, as a list or as a hash; or a field of another input. */
export type InputPath =
  { kind: 'argument' | 'rest' | 'pairs'; position: number } | { kind: 'field'; of: number; key: string };

export interface Input {
  path: InputPath;
  value: Value;
  holder: PerlSymbol | undefined;
  /** How many steps were taken before it went where the flow cannot follow. */
  escapesAt: number | undefined;
  /** Whether it was put in a container. */
  isKept: boolean;
  changedKeys: string[];
  /** What a newline at its end would spoil. */
  lineHarm: { harm: LineHarm; doubt: number } | undefined;
  /** Those that it, or a value that is made of it, meets anywhere in the sub. */
  screens: Screen[];
  /** Where it goes as data. */
  sink: Sink | undefined;
}

/** The fields that stand for the array, and for the scalar, that an input refers to. */
export const ARRAY_KEY = '@*';
export const SCALAR_KEY = '$*';

/** They are bits of one number. */
const MAX_INPUTS = 30;

function addInput(flow: Flow, path: InputPath): Value {
  const number = flow.inputs.length;
  const isList = path.kind === 'field' ? path.key === ARRAY_KEY : path.kind !== 'argument';
  if (number >= MAX_INPUTS) {
    if (path.kind !== 'field') flow.hasOpaqueArguments = true;
    return unknown({ isList }).set(madeFrom, path.kind === 'field' ? 1 << path.of : undefined);
  }
  const value = unknown({ isList })
    .set(input, number)
    .set(madeFrom, 1 << number)
    .set(lineEnd, path.kind === 'pairs' ? undefined : newlineFrom(number));
  flow.inputs.push({
    path,
    value,
    holder: undefined,
    escapesAt: undefined,
    isKept: false,
    changedKeys: [],
    lineHarm: undefined,
    screens: [],
    sink: undefined,
  });
  return value;
}

export function argumentAt(flow: Flow, position: number, kind: 'argument' | 'rest' | 'pairs' = 'argument'): Value {
  // Each hash that is made of the arguments is another one.
  const known =
    kind === 'pairs' ? undefined : flow.inputs.find(({ path }) => path.kind === kind && path.position === position);
  return known?.value ?? addInput(flow, { kind, position });
}

/** Nothing unless the container is an input, and neither the sub nor unseen code may have set that field. */
export function fieldOfInput(flow: Flow, container: Value, key: string): Value | undefined {
  const of = container.get(input);
  if (of === undefined || flow.inputs[of]?.escapesAt !== undefined || flow.inputs[of]?.changedKeys.includes(key))
    return undefined;
  const known = flow.inputs.find(({ path }) => path.kind === 'field' && path.of === of && path.key === key);
  return known?.value ?? addInput(flow, { kind: 'field', of, key });
}

/** The hash that is made of a list, if that is the rest of the arguments or such a hash. */
export function pairsOfInput(flow: Flow, list: Value | undefined): Value | undefined {
  const { path, changedKeys = [] } = (list?.isList ? flow.inputOf(list) : undefined) ?? {};
  return path && path.kind !== 'field' && changedKeys.length === 0
    ? argumentAt(flow, path.position, 'pairs')
    : undefined;
}

/** Notes that the inputs in a value have gone where the flow cannot follow. */
export function loseInputs(flow: Flow, value: Value): void {
  for (const number of numbersIn(value.get(madeFrom))) {
    const lost = flow.inputs[number];
    // A loop may do this before any of its own steps.
    if (lost) lost.escapesAt ??= flow.steps.length;
  }
}

// The slot of `@_` holds how many arguments have been shifted off.
function shiftedCount(flow: Flow): number | undefined {
  const count = flow.sub && flow.state.get(flow.special.arguments.slot)?.number;
  if (count === undefined) flow.hasOpaqueArguments = true;
  return count;
}

export function shiftArgument(flow: Flow): Value {
  const count = shiftedCount(flow);
  if (count === undefined) return unknown();
  flow.refine(flow.special.arguments, numeric(count + 1));
  return argumentAt(flow, count);
}

/** For `my ($a, $b) = @_`, which argument the first target gets. */
export function takesArguments(flow: Flow, source: Expression): number | undefined {
  const array = unwrap(source);
  return array.kind === 'variable' && array.slot === flow.special.arguments.slot && array.sigil === '@'
    ? shiftedCount(flow)
    : undefined;
}

/** What a variable gets that takes the arguments from a position on. */
export function argumentsFor(flow: Flow, target: Expression, position: number): Value {
  const inner = target.kind === 'declaration' ? target.target : target;
  return argumentAt(
    flow,
    position,
    !isListTarget(inner) ? 'argument' : 'sigil' in inner && inner.sigil === '%' ? 'pairs' : 'rest',
  );
}

export function readArguments(flow: Flow, node: Variable): Value {
  const { parent } = outermost(node);
  const isCounted =
    parent?.kind === 'binary' || parent?.kind === 'branch' || parent?.kind === 'logical' || parent?.kind === 'ternary';
  const count = isCounted || isCallOf(parent, 'shift', 'scalar') ? undefined : shiftedCount(flow);
  return count === undefined ? listOf(unknown()) : argumentAt(flow, count, 'rest');
}

/** The symbol that stands for `$_[0]` and its like. */
export function aliasOf(flow: Flow, { base, index, isSlice }: Subscript): PerlSymbol | undefined {
  if (base.kind !== 'variable' || base.slot !== flow.special.arguments.slot || index.kind !== 'number' || isSlice)
    return undefined;
  const position = (shiftedCount(flow) ?? NaN) + index.value;
  const alias = flow.special.aliases[position];
  const given = alias && flow.inputOf(argumentAt(flow, position));
  if (given) given.holder ??= alias;
  return alias;
}
