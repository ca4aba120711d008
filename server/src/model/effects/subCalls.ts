// Applies what a sub is known to do, at one of its calls.
import type { Row } from '../../reference/row';
import { BUILTINS } from '../../syntax/keywords';
import type { Call, Expression, MethodCall, Word } from '../../syntax/tree';
import { derived, forget, returned } from '../facts/derive';
import { blurred, handleState, loseSightOf, type HandleState } from '../facts/handle';
import type { Argument, IoCall } from '../facts/ioCall';
import { doubted, inPlaceOf, lineEnd, newlineOf } from '../facts/lineEnd';
import { listedName } from '../facts/listing';
import { unknown, type Value } from '../facts/value';
import { contextAt, joinContexts, NO_CONTEXT, noteDirectories } from './context';
import { summaryAt, type ExternalSummary } from './externalSubs';
import { addPath, itemWithFileFacts } from './files';
import type { Flow } from './flow';
import { describeHandle } from './handles';
import { newCall, record } from './io';
import { useLineInCallee } from './lineUses';
import { letEscape, store, symbolOf } from './places';
import type { ParameterEffect, Summary } from './summary';
import { ESCAPES, followsFailure, mayReopen, passToUnknown, runOtherCodeAt } from './unknownCode';

const SUB: Row = { name: '&', parameters: [] };

/** For a method, the invocant is the first of `args`. */
export function callSub(
  flow: Flow,
  node: Call | Word | MethodCall,
  name: string,
  args: readonly Expression[],
  values: readonly Value[],
): Value {
  const summary = flow.provider.summaryOf(name);
  const call = newCall(flow, node, SUB, 'function');
  call.isRecursive = flow.names.subs.get(name)?.sub === flow.sub;
  noteCallSite(flow, name, summary);
  return applySummary(flow, call, summary, args, values);
}

export function callExternalSub(
  flow: Flow,
  node: Call | Word,
  external: ExternalSummary,
  args: readonly Expression[],
  values: readonly Value[],
): Value {
  const result = applySummary(
    flow,
    newCall(flow, node, SUB, 'function'),
    summaryAt(flow, node, external),
    args,
    values,
  );
  return ESCAPES.test(node.name) ? unknown({ isEscaped: true }) : result;
}

function applySummary(
  flow: Flow,
  call: IoCall,
  summary: Summary | undefined,
  args: readonly Expression[],
  values: readonly Value[],
): Value {
  const { node } = call;
  call.args = values.map((value, i) => ({
    node: args[i] ?? node,
    value: value.get(listedName) ? itemWithFileFacts(flow, value) : value,
    parameter: undefined,
  }));
  // After a list of unknown length, no argument has a known position.
  const firstList = args.findIndex((argument, i) => values[i]?.isList === true || mayBeList(argument));
  call.args.forEach((argument, i) => {
    const effect = summary?.parameters[i];
    const isPlaced = (firstList < 0 || i <= firstList) && !argument.value.isList;
    if (isPlaced && effect?.lineHarm) useLineInCallee(flow, node, argument, effect.lineHarm);
    if (!summary || summary.hasOpaqueArguments || !isPlaced) passToUnknown(flow, argument.node, argument.value);
    else if (effect) applyEffect(flow, call, argument, effect);
  });
  if (call.handle !== undefined || call.paths.length > 0 || values.some((value) => value.get(listedName)))
    record(flow, call);
  if (summary?.runsOtherCode ?? true) runOtherCodeAt(flow, node);
  else if (summary?.reopensHandles && !followsFailure(flow, node)) mayReopen(flow);
  if (!summary) return unknown();
  applyToShared(flow, node, summary);
  // A method that only dies is there to be overridden.
  if (summary.neverReturns && node.kind !== 'method') flow.raise();
  return resultAt(flow, summary, firstList < 0 ? values : []);
}

function mayBeList(argument: Expression): boolean {
  return argument.kind === 'method' || (argument.kind === 'call' && BUILTINS.get(argument.name) !== 'unary');
}

function noteCallSite(flow: Flow, name: string, summary: Summary | undefined): void {
  if (flow.isRehearsal) return;
  const { callees, calls } = flow.found;
  const context = summary ? contextAt(flow, summary.reads, summary.reachesFiles) : NO_CONTEXT;
  const known = callees.get(name);
  callees.set(name, {
    position: known?.position ?? calls.length,
    count: (known?.count ?? 0) + 1,
    context: known ? joinContexts(known.context, context) : context,
  });
}

function applyToShared(flow: Flow, node: Expression, { reads, writes, closes, directories }: Summary): void {
  for (const symbol of reads) {
    if (flow.isFromOutside(symbol)) flow.reads.add(symbol);
    const value = flow.state.get(symbol.slot)?.get(handleState) && flow.read(symbol);
    const handle = value?.get(handleState);
    if (!value || !handle) continue;
    // Every sub knows the handle in a variable that is set once.
    if (!flow.provider.isSetOnce(symbol)) loseSightOf(handle.openings);
    flow.refine(symbol, value.with(handleState, blurred(handle)));
  }
  for (const [symbol, left] of writes) {
    const old = flow.state.get(symbol.slot);
    const value = left ? returned(left) : old ? forget(old) : unknown();
    value.isList = symbol.isList;
    flow.write(symbol, inPlaceOf(value, old));
  }
  for (const symbol of closes) {
    const value = flow.read(symbol);
    flow.write(
      symbol,
      value.with(handleState, { openings: [], ...value.get(handleState), closedBy: node, mayBeClosed: true }),
    );
  }
  noteDirectories(flow, directories);
}

function resultAt(flow: Flow, { result, returnedArgument, returnedNewline }: Summary, values: readonly Value[]): Value {
  const passedThrough = returnedArgument === undefined ? undefined : values[returnedArgument];
  if (passedThrough) return letEscape(flow, passedThrough);
  const value = result ? returned(result) : unknown();
  const given = typeof returnedNewline?.source === 'number' ? newlineOf(values[returnedNewline.source]) : undefined;
  if (given && returnedNewline) value.set(lineEnd, { ...doubted(returnedNewline, given.doubt), source: given.source });
  flow.hasListings ||= value.get(listedName) !== undefined;
  return value;
}

function applyEffect(flow: Flow, call: IoCall, argument: Argument, effect: ParameterEffect): void {
  const { node, value } = argument;
  if (effect.asPath) {
    const path = effect.asPath.isTrimmed ? value.copy({ pieces: undefined }) : value;
    addPath(flow, call, { node, value: path, parameter: effect.asPath.isTarget ? 'TO' : 'PATH' }, effect.onlyPathUse);
    flow.forgetFile(value.key);
    if (effect.endsAsDirectory) flow.noteFile(value.key, { isDirectory: call.node });
  }
  if (effect.assigned) {
    store(flow, node, effect.assigned.get(handleState) ? returned(effect.assigned) : derived(value));
  } else if (effect.hasEscaped) {
    letEscape(flow, value, node);
  } else if (effect.isUsedAsHandle) {
    useHandle(flow, call, argument, effect);
  }
}

function useHandle(flow: Flow, call: IoCall, argument: Argument, effect: ParameterEffect): void {
  const { node, value } = argument;
  const symbol = symbolOf(flow, node);
  const outer = flow.useOf(value);
  if (outer) outer.isUsedAsHandle = true;
  if (!symbol || value.get(handleState)?.hasEscaped || (!value.get(handleState) && !outer)) return;
  if (effect.access && !call.handle) {
    describeHandle(flow, call, argument);
    call.access = effect.access;
  }
  const before = value.get(handleState) ?? { openings: [] };
  loseSightOf(before.openings);
  const handle: HandleState = {
    ...blurred(before),
    closedBy: effect.isAlwaysClosed ? call.node : before.closedBy,
    mayBeClosed: before.mayBeClosed ?? effect.mayClose,
    wasRead: before.wasRead ?? (effect.access === 'read' || undefined),
    wasWritten: before.wasWritten ?? (effect.access === 'write' || undefined),
  };
  flow.write(symbol, value.with(handleState, handle));
}
