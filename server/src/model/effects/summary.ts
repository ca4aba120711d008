// What a call of a sub does, as far as its callers need to know. It is plain data: where an edit leaves it alike, the
// callers are not walked again.
import type { Node } from '../../syntax/tree';
import { returned } from '../facts/derive';
import { handleState } from '../facts/handle';
import { newlineOf, type Newline } from '../facts/lineEnd';
import { objectClass } from '../facts/objectClass';
import { parameter } from '../facts/parameter';
import { matters, unknown, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { directoriesAmong } from './context';
import type { Flow } from './flow';
import type { ParameterUse } from './parameters';

/** What a sub does with one argument. */
export interface ParameterEffect extends Pick<ParameterUse, 'hasEscaped' | 'isUsedAsHandle' | 'asPath' | 'lineHarm'> {
  /** What it leaves in the caller's variable through `$_[n]`, if it changes that. */
  assigned: Value | undefined;
  isAlwaysClosed: boolean;
  mayClose: boolean | undefined;
  /** What it always does with the handle. */
  access: 'read' | 'write' | undefined;
  /** The one call that takes it as a path, if only one does. */
  onlyPathUse: string | undefined;
  endsAsDirectory: boolean;
}

export interface Summary {
  result: Value | undefined;
  /** The argument that the result is, and the one whose newline it has. */
  returnedArgument: number | undefined;
  returnedNewline: Newline | undefined;
  neverReturns: boolean;
  runsOtherCode: boolean;
  reopensHandles: boolean;
  /** Whether it, or a sub that it calls, has a file operation. */
  reachesFiles: boolean;
  parameters: (ParameterEffect | undefined)[];
  /** Whether the use of `@_` could not be followed. */
  hasOpaqueArguments: boolean;
  /** The variables of its callers that it uses. */
  reads: readonly PerlSymbol[];
  /** Those that it changes, with what it leaves in each if that matters. */
  writes: ReadonlyMap<PerlSymbol, Value | undefined>;
  /** The handles among them that it always leaves closed. */
  closes: readonly PerlSymbol[];
  /** Those that name a directory when it returns. */
  directories: ReadonlyMap<PerlSymbol, Node>;
}

/** Each call pays for these. Past them a sub counts as code that cannot be seen. */
const MAX_READS = 150;
const MAX_WRITES = 40;

/** Sums up a sub whose walk has ended, with the state in which it returns. */
export function summarize(flow: Flow, reachesFiles: boolean): Summary {
  const reads = [...flow.reads].slice(0, MAX_READS);
  const writes = [...flow.writes].map((symbol) => [symbol, leftIn(flow, symbol)] as const);
  const newline = newlineOf(flow.result);
  return {
    result: flow.result && returned(flow.result),
    returnedArgument: flow.result?.get(parameter),
    returnedNewline: typeof newline?.source === 'number' ? newline : undefined,
    neverReturns: !flow.state.isReachable,
    runsOtherCode: flow.epoch > 0 || flow.reads.size > MAX_READS || writes.length > MAX_WRITES,
    reopensHandles: flow.reopensHandles,
    reachesFiles,
    parameters: flow.parameters.map((use, index) => effectOn(flow, use, index)),
    hasOpaqueArguments: flow.hasOpaqueArguments,
    reads,
    writes: new Map(writes.length > MAX_WRITES ? writes.filter(([, value]) => value).slice(0, MAX_WRITES) : writes),
    closes: [...flow.writes]
      .filter((symbol) => finalValue(flow, symbol)?.get(handleState)?.closedBy)
      .slice(0, MAX_WRITES),
    directories: directoriesAmong(flow, [...reads, ...flow.writes].slice(0, MAX_READS)),
  };
}

function finalValue(flow: Flow, symbol: PerlSymbol): Value | undefined {
  // A `return` inside the scope of a `local` has not put the old value back.
  return flow.everLocalized.has(symbol) || symbol.isSpecial ? undefined : flow.read(symbol);
}

function leftIn(flow: Flow, symbol: PerlSymbol): Value | undefined {
  const value = finalValue(flow, symbol);
  const handle = value?.get(handleState);
  // An open is new after each edit of its sub, and so would be the summary of every sub that leads to it.
  if (handle?.closedBy ?? handle?.isUncertain) return undefined;
  return value && matters(value) ? returned(value) : undefined;
}

function effectOn(flow: Flow, use: ParameterUse, index: number): ParameterEffect {
  const held = use.holder && flow.state.get(use.holder.slot);
  const isHeld = held?.key === use.value.key;
  const handle = isHeld ? held.get(handleState) : undefined;
  const alias = flow.special.aliases[index];
  const aliased = alias && flow.state.get(alias.slot);
  const assigned = alias && aliased?.key !== use.value.key ? returned(aliased ?? unknown()) : undefined;
  return {
    hasEscaped: use.hasEscaped || (use.isUsedAsHandle && !isHeld),
    isUsedAsHandle: use.isUsedAsHandle,
    asPath: use.asPath,
    lineHarm: assigned || use.lineHarm?.harm === 'expected' ? undefined : use.lineHarm,
    assigned,
    isAlwaysClosed: handle?.closedBy !== undefined,
    mayClose: handle?.mayBeClosed,
    access: handle?.wasWritten ? 'write' : handle?.wasRead ? 'read' : undefined,
    onlyPathUse: use.pathUses.length === 1 ? use.pathUses[0] : undefined,
    endsAsDirectory: flow.fileFacts(use.value.key).isDirectory !== undefined,
  };
}

/** Whether code with no file operation of its own can go wrong through a call of this sub. */
export function mattersToCallers({
  result,
  writes,
  closes,
  directories,
  parameters,
}: Pick<Summary, 'result' | 'parameters' | 'directories'> & {
  writes: ReadonlyMap<unknown, Value | undefined>;
  closes: readonly unknown[];
}): boolean {
  return (
    closes.length > 0 ||
    matters(result) ||
    result?.get(objectClass) !== undefined ||
    directories.size > 0 ||
    [...writes.values()].some(matters) ||
    parameters.some((effect) => effect?.asPath !== undefined || matters(effect?.assigned))
  );
}
