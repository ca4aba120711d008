import { isListTarget } from '../../syntax/context';
import { isCallOf } from '../../syntax/surroundings';
import type { Expression, Node, Subscript, Variable } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { parameter } from '../facts/parameter';
import { numeric, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import type { Flow, ParameterUse } from './flow';

/** What a sub does with one argument. */
export interface ParameterEffect extends Pick<ParameterUse, 'hasEscaped' | 'isUsedAsHandle' | 'asPath'> {
  /** What it leaves in the caller's variable through `$_[n]`, if it changes that. */
  assigned: Value | undefined;
  /** Where it closes the handle, if it always does. */
  closedBy: Node | undefined;
  mayClose: boolean | undefined;
  /** What it always does with the handle. */
  access: 'read' | 'write' | undefined;
}

/** What a call of a sub does, as far as its callers need to know. */
export interface Summary {
  result: Value | undefined;
  neverReturns: boolean;
  hasSideEffects: boolean;
  /** Nothing where the use of `@_` could not be followed. */
  parameters: (ParameterEffect | undefined)[] | undefined;
}

// While a sub is walked, the slot of `@_` holds how many arguments have been shifted off.

const MAX_PARAMETERS = 16;

export function parameterAt(flow: Flow, index: number): Value {
  if (index >= MAX_PARAMETERS) return unknown();
  const use = (flow.parameters[index] ??= {
    value: unknown().set(parameter, index),
    holder: undefined,
    hasEscaped: false,
    isUsedAsHandle: false,
    asPath: undefined,
  });
  return use.value;
}

function shiftedCount(flow: Flow): number | undefined {
  return flow.sub && flow.state.get(flow.analysis.arguments.slot)?.number;
}

export function shiftArgument(flow: Flow): Value {
  const count = shiftedCount(flow);
  if (count === undefined) {
    flow.hasOpaqueArguments = true;
    return unknown();
  }
  flow.refine(flow.analysis.arguments, numeric(count + 1));
  return parameterAt(flow, count);
}

/** For `my ($a, $b) = @_`, which argument the first target gets. */
export function takesArguments(flow: Flow, source: Expression, targets: Expression[]): number | undefined {
  const array = unwrap(source);
  if (array.kind !== 'variable' || array.slot !== flow.analysis.arguments.slot || array.sigil !== '@') return undefined;
  if (targets.some(isListTarget)) flow.hasOpaqueArguments = true;
  return shiftedCount(flow);
}

export function readArguments(flow: Flow, node: Variable): Value {
  const { parent } = outermost(node);
  const isCounted = parent?.kind === 'binary' || parent?.kind === 'branch' || parent?.kind === 'logical';
  if (!isCounted && !isCallOf(parent, 'shift')) flow.hasOpaqueArguments = true;
  return listOf(unknown());
}

/** The symbol that stands for `$_[0]` and its like. */
export function aliasOf(flow: Flow, { base, index, isSlice }: Subscript): PerlSymbol | undefined {
  if (base.kind !== 'variable' || base.slot !== flow.analysis.arguments.slot || index.kind !== 'number' || isSlice)
    return undefined;
  const position = (shiftedCount(flow) ?? NaN) + index.value;
  const alias = flow.analysis.aliases[position];
  if (alias) {
    parameterAt(flow, position);
    const use = flow.parameters[position];
    if (use) use.holder ??= alias;
  }
  return alias;
}

/** Sums up a sub whose walk has ended, with the state in which it returns. */
export function summarize(flow: Flow): Summary {
  const { state, analysis } = flow;
  const parameters = flow.parameters.map((use, index): ParameterEffect => {
    const held = use.holder && state.get(use.holder.slot);
    const isHeld = held?.key === use.value.key;
    const handle = isHeld ? held.get(handleState) : undefined;
    const aliased = analysis.aliases[index] && state.get(analysis.aliases[index].slot);
    return {
      hasEscaped: use.hasEscaped || (use.isUsedAsHandle && !isHeld),
      isUsedAsHandle: use.isUsedAsHandle,
      asPath: use.asPath,
      assigned: analysis.aliases[index] && aliased?.key !== use.value.key ? (aliased ?? unknown()) : undefined,
      closedBy: handle?.closedBy,
      mayClose: handle?.mayBeClosed,
      access: handle?.wasWritten ? 'write' : handle?.wasRead ? 'read' : undefined,
    };
  });
  return {
    result: flow.result,
    neverReturns: !state.isReachable,
    hasSideEffects: flow.hasSideEffects,
    parameters: flow.hasOpaqueArguments ? undefined : parameters,
  };
}
