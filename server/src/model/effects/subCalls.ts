import type { Expression } from '../../syntax/tree';
import { derived, returned } from '../facts/derive';
import { handleState, loseSightOf, type HandleState } from '../facts/handle';
import type { Argument, IoCall } from '../facts/ioCall';
import { lineEnd } from '../facts/lineEnd';
import { listedName } from '../facts/listing';
import { parameter } from '../facts/parameter';
import { unknown, type Value } from '../facts/value';
import type { NamedSub } from '../names/names';
import { addPath, itemWithFileFacts } from './files';
import type { Flow } from './flow';
import { describeHandle } from './handles';
import { newCall, record } from './io';
import { letEscape, store, symbolOf } from './places';
import type { ParameterEffect, Summary } from './summary';
import { passToUnknown } from './unknownCode';

/** Applies what a sub of this file is known to do, at one of its calls. */
export function callSub(
  flow: Flow,
  node: Expression,
  sub: NamedSub,
  summary: Summary | undefined,
  args: Expression[],
  values: readonly Value[],
): Value {
  const call = newCall(flow, node, '&', 'function');
  call.callee = sub.node;
  call.args = values.map((value, i) => ({
    node: args[i] ?? node,
    value: value.get(listedName) ? itemWithFileFacts(flow, value) : value,
    parameter: undefined,
  }));
  // After a list of unknown length, no argument has a known position.
  const firstList = args.findIndex(
    (argument, i) => values[i]?.isList === true || argument.kind === 'call' || argument.kind === 'method',
  );
  call.args.forEach((argument, i) => {
    const isPlaced = firstList < 0 || i <= firstList;
    if (!summary?.parameters || !isPlaced || argument.value.isList) passToUnknown(flow, argument.node, argument.value);
    else applyEffect(flow, call, argument, summary.parameters[i]);
  });
  if (call.handle !== undefined || call.paths.length > 0 || values.some((value) => value.get(listedName)))
    record(flow, call);
  if (summary?.hasSideEffects ?? true) flow.runOtherCode();
  if (summary?.neverReturns) flow.raise();
  const result = summary?.result;
  const position = firstList < 0 ? result?.get(parameter) : undefined;
  const passedThrough = position === undefined ? undefined : values[position];
  if (passedThrough) return letEscape(flow, passedThrough);
  return result ? returned(result) : unknown();
}

function applyEffect(flow: Flow, call: IoCall, argument: Argument, effect: ParameterEffect | undefined): void {
  const { node, value } = argument;
  if (!effect) return;
  if (effect.asPath) {
    const path = effect.asPath.needsExactText ? value : value.copy({ pieces: undefined }).set(lineEnd, undefined);
    addPath(flow, call, { node, value: path, parameter: effect.asPath.isTarget ? 'TO' : 'PATH' });
    flow.forgetFile(value.key);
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
    openings: before.openings,
    isUncertain: before.isUncertain,
    closedBy: effect.closedBy ? call.node : before.closedBy,
    mayBeClosed: before.mayBeClosed ?? effect.mayClose,
    wasRead: before.wasRead ?? (effect.access === 'read' || undefined),
    wasWritten: before.wasWritten ?? (effect.access === 'write' || undefined),
    mayAutoflush: true,
    mayBeBinary: true,
    mayBeWritten: true,
  };
  flow.write(symbol, value.with(handleState, handle));
}
