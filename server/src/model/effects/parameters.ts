// The arguments of the sub that is being walked.
import { isListTarget } from '../../syntax/context';
import { isCallOf } from '../../syntax/position';
import type { Expression, Subscript, Variable } from '../../syntax/tree';
import { outermost, unwrap } from '../../syntax/walk';
import { listOf } from '../facts/derive';
import type { LineHarm } from '../facts/ioCall';
import { lineEnd, newlineFrom } from '../facts/lineEnd';
import { parameter } from '../facts/parameter';
import { numeric, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import type { Flow } from './flow';

/** How one of them is used. */
export interface ParameterUse {
  value: Value;
  holder: PerlSymbol | undefined;
  hasEscaped: boolean;
  isUsedAsHandle: boolean;
  /** The first call that takes it, unchanged, as a path. */
  asPath: { isTarget: boolean; isTrimmed: boolean } | undefined;
  /** The names of all those calls. */
  pathUses: string[];
  /** What a newline at its end would spoil. */
  lineHarm: { harm: LineHarm; doubt: number } | undefined;
}

// The slot of `@_` holds how many arguments have been shifted off.

const MAX_PARAMETERS = 16;

export function parameterAt(flow: Flow, index: number): Value {
  if (index >= MAX_PARAMETERS) return unknown();
  const use = (flow.parameters[index] ??= {
    value: unknown().set(parameter, index).set(lineEnd, newlineFrom(index)),
    lineHarm: undefined,
    pathUses: [],
    holder: undefined,
    hasEscaped: false,
    isUsedAsHandle: false,
    asPath: undefined,
  });
  return use.value;
}

function shiftedCount(flow: Flow): number | undefined {
  return flow.sub && flow.state.get(flow.special.arguments.slot)?.number;
}

export function shiftArgument(flow: Flow): Value {
  const count = shiftedCount(flow);
  if (count === undefined) {
    flow.hasOpaqueArguments = true;
    return unknown();
  }
  flow.refine(flow.special.arguments, numeric(count + 1));
  return parameterAt(flow, count);
}

/** For `my ($a, $b) = @_`, which argument the first target gets. */
export function takesArguments(flow: Flow, source: Expression, targets: Expression[]): number | undefined {
  const array = unwrap(source);
  if (array.kind !== 'variable' || array.slot !== flow.special.arguments.slot || array.sigil !== '@') return undefined;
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
  if (base.kind !== 'variable' || base.slot !== flow.special.arguments.slot || index.kind !== 'number' || isSlice)
    return undefined;
  const position = (shiftedCount(flow) ?? NaN) + index.value;
  const alias = flow.special.aliases[position];
  if (alias) {
    parameterAt(flow, position);
    const use = flow.parameters[position];
    if (use) use.holder ??= alias;
  }
  return alias;
}
