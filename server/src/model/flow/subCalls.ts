import type { Expression } from '../../syntax/tree';
import type { Argument, IoCall } from '../ioCall';
import type { NamedSub } from '../names/names';
import { derived, freshKey, unknown, type HandleState, type Value } from '../value';
import { store } from './assignments';
import { passToUnknown } from './calls';
import { raise } from './control';
import { evaluate, symbolOf } from './evaluate';
import { addPath, itemWithFileFacts } from './files';
import type { Flow } from './flow';
import { describeHandle, letEscape } from './handles';
import { newCall, record } from './io';
import { summaryOf } from './subs';
import type { ParameterEffect } from './summary';

/** Applies what a sub of this file is known to do, at one of its calls. */
export function callSub(flow: Flow, node: Expression, sub: NamedSub, args: Expression[]): Value {
  const values = args.map((argument) => evaluate(flow, argument));
  const summary = summaryOf(flow.analysis, sub);
  const call = newCall(flow, node, '&', 'function');
  call.callee = sub.node;
  call.args = values.map((value, i) => ({
    node: args[i] ?? node,
    value: value.rare?.entry ? itemWithFileFacts(flow, value) : value,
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
  if (call.handle !== undefined || call.paths.length > 0 || values.some((value) => value.rare?.entry))
    record(flow, call);
  if (summary?.hasSideEffects ?? true) flow.runOtherCode();
  if (summary?.neverReturns) raise(flow);
  const result = summary?.result;
  const passedThrough =
    result?.rare?.parameter === undefined || firstList >= 0 ? undefined : values[result.rare.parameter];
  if (passedThrough) return letEscape(flow, passedThrough);
  return result ? atCallSite(result) : unknown();
}

function applyEffect(flow: Flow, call: IoCall, argument: Argument, effect: ParameterEffect | undefined): void {
  const { node, value } = argument;
  if (!effect) return;
  if (effect.asPath) {
    const path = effect.asPath.needsExactText ? value : value.with({ newline: undefined, pieces: undefined });
    addPath(flow, call, { node, value: path, parameter: effect.asPath.isTarget ? 'TO' : 'PATH' });
    flow.forgetFile(value.key);
  }
  if (effect.assigned) {
    store(flow, node, effect.assigned.handle ? atCallSite(effect.assigned) : derived(value), 'changed');
  } else if (effect.hasEscaped) {
    letEscape(flow, value, node);
  } else if (effect.isUsedAsHandle) {
    useHandle(flow, call, argument, effect);
  }
}

function useHandle(flow: Flow, call: IoCall, argument: Argument, effect: ParameterEffect): void {
  const { node, value } = argument;
  const symbol = symbolOf(flow, node);
  const outer = value.rare?.parameter === undefined ? undefined : flow.parameters[value.rare.parameter];
  if (outer) outer.isUsedAsHandle = true;
  if (!symbol || value.handle?.hasEscaped || (!value.handle && !outer)) return;
  if (effect.access && !call.handle) {
    describeHandle(flow, call, argument);
    call.access = effect.access;
  }
  const before = value.handle ?? { openings: [] };
  for (const opening of before.openings) opening.hasUnseenUses = true;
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
  flow.write(symbol, value.with({ handle }));
}

/** A value from inside a sub as one call sees it: each call may give another. */
function atCallSite(value: Value): Value {
  const { rare } = value;
  const key = value.text === undefined ? freshKey() : value.key;
  const entry = rare?.entry && { ...rare.entry, key, directory: undefined, excludedDots: -1 };
  return value.with({
    key,
    pieces: undefined,
    source: undefined,
    isNothing: false,
    rare: rare && {
      entry,
      object: rare.object,
      packedBy: rare.packedBy,
      readBy: rare.readBy,
      items: rare.items?.map(atCallSite),
    },
  });
}
