import { contents, withoutReferences } from '../facts/contents';
import { blurred, handleState, loseSightOf } from '../facts/handle';
import { input } from '../facts/input';
import { removes, type IoCall } from '../facts/ioCall';
import { isPathObject } from '../facts/objectClass';
import { Value } from '../facts/value';
import { Actuals, type Actual } from './actuals';
import { addPath } from './files';
import { Flow } from './flow';
import { affectHandle } from './handles';
import { letEscape, setHandle } from './holders';
import { builtinRow, newCall, type Operand } from './io';
import { symbolOf } from './places';
import { noteStep } from './steps';
import type { Summary } from './summary';
import { passToUnknown } from './unknownCode';

// Makes the steps of a summary again, on the arguments of one call. So a wrapper does what it wraps.

export function replay(
  flow: Flow,
  call: IoCall,
  summary: Summary,
  actuals: Actuals,
  instantiate: (template: Value) => Value,
): void {
  const { steps, inputs } = summary;
  const inner: IoCall[] = [];
  for (let i = 0; i <= steps.length; i++) {
    for (let number = 0; number < inputs.length; number++)
      if (inputs[number]?.escapesAt === i && !actuals.isBlank(number)) escape(flow, actuals, number);
    const step = steps[i];
    const isRuledOut =
      step?.onlyIf && (actuals.at(step.onlyIf.input).value.text ?? step.onlyIf.text) !== step.onlyIf.text;
    const made = step && !isRuledOut && takeStep(flow, call, step, actuals, instantiate);
    if (!made) continue;
    noteStep(flow, made, step.isTentative && !made.handle?.value.get(handleState)?.openings.length, step.isCertain);
    // Code that is not seen may have flushed a handle that it can reach.
    for (const path of made.paths)
      if (summary.runsOtherCode && path.unflushed?.holder?.isShared !== false) path.unflushed = undefined;
    if (step.isCertain || !made.handle) inner.push(made);
  }
  if (inner.length === 0) return;
  call.inner = inner;
  const uses = inner.flatMap((by) =>
    by.paths.flatMap((path) => (path.node === call.node ? [] : { ...path, onlyUse: by })),
  );
  call.paths = uses
    .filter((path, i) => uses.findIndex(({ node }) => node === path.node) === i)
    .map((path) => (uses.some((it) => it !== path && it.node === path.node) ? { ...path, onlyUse: undefined } : path));
}

function escape(flow: Flow, actuals: Actuals, number: number): void {
  for (const { node, value } of actuals.partsOf(number)) passToUnknown(flow, node, value);
  const { node, value, isWhole } = actuals.at(number);
  letEscape(flow, value, isWhole ? node : undefined);
  if (!isWhole && value.get(contents)) actuals.set(number, withoutReferences(value));
}

function takeStep(
  flow: Flow,
  { node }: IoCall,
  step: Summary['steps'][number],
  actuals: Actuals,
  instantiate: (template: Value) => Value,
): IoCall | undefined {
  const made = Object.assign(newCall(flow, node, step.row, 'inner'), {
    name: step.name,
    access: step.access,
    readsAll: step.readsAll,
    through: step.through,
    opens: step.opens,
  });
  const operandOf = (template: Value): Operand => {
    const actual = template.get(input) === undefined ? undefined : actuals.at(template.get(input) ?? 0);
    return { node: actual?.isWhole ? actual.node : node, value: instantiate(template) };
  };
  made.args = step.args.map(({ value, parameter }) => ({ ...operandOf(value), parameter }));
  if (step.command) {
    made.row = builtinRow('readpipe');
    made.args = [{ ...operandOf(step.command), parameter: 'COMMAND' }];
  }
  if (made.row.does === 'run') flow.lastFork = node.start;
  for (const { value: template, isTarget } of step.paths) {
    const { node: at, value } = operandOf(template);
    if (value.get(handleState) && !isPathObject(value)) letEscape(flow, value, at === node ? undefined : at);
    else addPath(flow, made, { node: at, value, parameter: isTarget ? 'TO' : 'PATH' });
    if (isTarget || removes(made)) flow.forgetFile(value.key);
  }
  return step.handle === undefined || useHandle(flow, made, step, actuals.at(step.handle)) ? made : undefined;
}

function useHandle(
  flow: Flow,
  made: IoCall,
  { isCertain, isTentative }: Summary['steps'][number],
  { node, value, isWhole }: Actual,
): boolean {
  const state = value.get(handleState);
  const symbol = isWhole ? symbolOf(flow, node) : undefined;
  const isInput = value.get(input) !== undefined;
  if (isTentative && !isInput && !state?.openings.length) {
    letEscape(flow, value, isWhole ? node : undefined);
    return false;
  }
  made.handle = { node, symbol, value, state: state?.hasEscaped ? undefined : state };
  if (!state && !isInput) return true;
  loseSightOf(state?.openings ?? []);
  const isOfMethod = made.node.kind === 'method' && made.node.name !== '';
  if (made.handle.state && isOfMethod) made.handle.state = { ...made.handle.state, isFromObject: true };
  if (isCertain && (state?.openings.length || !isTentative)) affectHandle(flow, made, isOfMethod);
  else if (state && !state.hasEscaped)
    setHandle(flow, made.handle, {
      ...blurred(state),
      mayBeClosed: state.mayBeClosed ?? (made.name.startsWith('close') || undefined),
    });
  return true;
}
