import type { Node } from '../../syntax/tree';
import { contents, valuesIn } from '../facts/contents';
import type { Sink } from '../facts/encoding';
import { handleState } from '../facts/handle';
import { input } from '../facts/input';
import { lineEnd, newlineFrom } from '../facts/lineEnd';
import { isPathObject, objectClass } from '../facts/objectClass';
import { generaliser } from '../facts/template';
import { Value, matters, unknown } from '../facts/value';
import { packageOf, shortNameOf } from '../names/classes';
import type { Screen } from '../names/screens';
import type { PerlSymbol } from '../names/symbols';
import { directoriesAmong } from './context';
import { Flow } from './flow';
import { asItLeaves } from './holders';
import type { Input, InputPath } from './inputs';
import { mapStep, takenSteps, type Step } from './steps';

// What a call of a sub does, as far as its callers need to know. It is plain data: where an edit leaves it alike, the
// callers are not walked again. Its values are templates, which each call fills with its own arguments.

/** What a sub does with one input, apart from its steps. */
export interface InputEffect extends Pick<Input, 'path' | 'escapesAt' | 'lineHarm'> {
  /** What it leaves in the caller's variable through `$_[n]`, if it changes that. */
  assigned?: Value;
  /** The fields that it sets, each with what it leaves there if that is known. */
  fields?: [key: string, Value | undefined][];
  endsAsDirectory?: boolean;
  screens?: readonly Screen[];
  sink?: Sink;
}

export interface Summary {
  result: Value | undefined;
  neverReturns: boolean;
  runsOtherCode: boolean;
  reopensHandles: boolean;
  /** Whether it, or a sub that it calls, has a file operation. */
  reachesFiles: boolean;
  reachesCommands: boolean;
  inputs: InputEffect[];
  /** In the order in which they run. A certain one lies on every path on which the sub returns. */
  steps: (Step & { isCertain: boolean })[];
  /** Whether it holds only for a call with no arguments. */
  isAccessor?: boolean;
  /** Whether the use of `@_` could not be followed. */
  hasOpaqueArguments: boolean;
  /** Whether it may change any of them, through the aliases in `@_`. */
  changesArguments?: boolean;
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
  const generalise = generaliser();
  const reads = [...flow.reads].slice(0, MAX_READS);
  const writes = [...flow.writes].map((symbol) => [symbol, leftIn(flow, symbol)] as const);
  const kept = writes.length > MAX_WRITES ? writes.filter(([, value]) => value).slice(0, MAX_WRITES) : writes;
  const taken = takenSteps(flow);
  const result = flow.result && generalise(flow.result);
  const inputs = flow.inputs.map((it) => effectOn(flow, it, generalise));
  // The caller can follow an input into a container only if it gets that container.
  const given = [result, ...inputs.flatMap(({ fields = [] }) => fields.map(([, value]) => value))].flatMap((it) =>
    it ? [it, ...valuesIn(it)] : [],
  );
  inputs.forEach((effect, i) => {
    if (flow.inputs[i]?.isKept && !given.some((it) => it.get(input) === i)) effect.escapesAt ??= 0;
    // A container that escapes takes its fields along.
    const outer = effect.path.kind === 'field' ? flow.inputs[effect.path.of]?.escapesAt : undefined;
    if (outer !== undefined && outer <= (effect.escapesAt ?? -1)) effect.escapesAt = undefined;
  });
  return {
    result,
    neverReturns: !flow.state.isReachable,
    runsOtherCode: flow.epoch > 0 || flow.reads.size > MAX_READS || writes.length > MAX_WRITES,
    reopensHandles: flow.reopensHandles,
    reachesFiles,
    reachesCommands: flow.reachesCommands,
    inputs,
    steps: flow.steps.map((step, i) => ({
      ...mapStep(step, (it) => generalise(it, true)),
      isCertain: ((taken >> i) & 1) === 1,
    })),
    hasOpaqueArguments: flow.hasOpaqueArguments,
    changesArguments: flow.changesArguments,
    reads,
    writes: new Map(kept.map(([symbol, value]) => [symbol, value && generalise(value)])),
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
  return value && matters(value) ? asItLeaves(flow, value) : undefined;
}

function effectOn(
  flow: Flow,
  { path, value, holder, changedKeys, escapesAt, lineHarm, screens, sink }: Input,
  generalise: (value: Value) => Value,
): InputEffect {
  const alias = path.kind === 'argument' ? flow.special.aliases[path.position] : undefined;
  const aliased = alias && flow.peek(alias);
  const assigned = alias && aliased?.key !== value.key ? generalise(aliased ?? unknown()) : undefined;
  const held = holder && changedKeys.length > 0 ? flow.peek(holder) : undefined;
  const left = held?.key === value.key ? asItLeaves(flow, held).get(contents)?.fields : undefined;
  return {
    path,
    escapesAt,
    sink,
    screens: screens.length > 0 ? screens : undefined,
    lineHarm: assigned || lineHarm?.harm === 'expected' ? undefined : lineHarm,
    assigned,
    fields: changedKeys.map((key) => [key, left?.has(key) ? generalise(left.get(key) as Value) : undefined]),
    endsAsDirectory: flow.fileFacts(value.key).isDirectory !== undefined,
  };
}

const inputAt = (number: number): Value => unknown().set(input, number).set(lineEnd, newlineFrom(number));

/** The summary of a method that `has` declares: the constructor, or an accessor that is given nothing. */
export function declaredSummary(name: string): Summary {
  const key = shortNameOf(name);
  const paths: InputPath[] = [
    { kind: 'argument', position: 0 },
    key === 'new' ? { kind: 'pairs', position: 1 } : { kind: 'field', of: 0, key },
  ];
  return {
    result: inputAt(1).set(objectClass, key === 'new' ? packageOf(name) : undefined),
    inputs: paths.map((path) => ({ path, escapesAt: undefined, lineHarm: undefined })),
    neverReturns: false,
    runsOtherCode: false,
    reopensHandles: false,
    reachesFiles: false,
    reachesCommands: false,
    hasOpaqueArguments: false,
    steps: [],
    reads: [],
    writes: new Map(),
    closes: [],
    directories: new Map(),
    isAccessor: key !== 'new',
  };
}

/** Whether code with no file operation of its own can go wrong through a call of this sub. */
export function mattersToCallers({
  result,
  writes,
  closes,
  directories,
  inputs,
  steps,
}: Pick<Summary, 'result' | 'inputs' | 'steps' | 'directories'> & {
  writes: ReadonlyMap<unknown, Value | undefined>;
  closes: readonly unknown[];
}): boolean {
  return (
    closes.length > 0 ||
    matters(result) ||
    (result !== undefined && isPathObject(result)) ||
    directories.size > 0 ||
    [...writes.values()].some(matters) ||
    steps.some(({ handle }) => handle === undefined || inputs[handle]?.path.kind === 'field') ||
    inputs.some(({ assigned, fields }) => matters(assigned) || fields?.some(([, value]) => matters(value)))
  );
}
