import { inCase, input, madeFrom, stepsTaken, type Case } from '../facts/input';
import type { Argument, IoCall, PathUse } from '../facts/ioCall';
import { Value } from '../facts/value';
import { Flow } from './flow';
import { loseInputs } from './inputs';

// The calls that a sub makes on what it is given. Its summary lists them, and each call of the sub makes them again.

export interface Step extends Pick<IoCall, 'name' | 'row' | 'access' | 'readsAll' | 'through' | 'opens'> {
  /** The input that is its handle. */
  handle: number | undefined;
  args: Pick<Argument, 'value' | 'parameter'>[];
  paths: Pick<PathUse, 'value' | 'isTarget'>[];
  /** The command of a pipe that it opens. */
  command: Value | undefined;
  /** Whether it is a method of an object that may be no handle at all. */
  isTentative: boolean;
  onlyIf: Case | undefined;
}

/** They are bits of one number. */
const MAX_STEPS = 24;
const TAKEN = '\0steps';
const CASE = '\0case';

/** Notes that the code from here on runs only where a value is that text, if the value is an input. */
export function noteCase(flow: Flow, value: Value, text: string): void {
  const number = value.get(input);
  if (number !== undefined) flow.put(CASE, inCase, { input: number, text });
}

const isGiven = ({ value }: { value: Value }): boolean => value.get(madeFrom) !== undefined;

export const takenSteps = (flow: Flow): number => flow.at(TAKEN)?.get(stepsTaken) ?? 0;

/** Notes a call, if an input has a part in it. One that is not `isCertain` may be left out where the code runs. */
export function noteStep(flow: Flow, call: IoCall, isTentative = false, isCertain = true): void {
  const { name, row, access, readsAll, opening, paths } = call;
  const held = call.handle?.value;
  const handle = opening ? undefined : held?.get(input);
  if (held && handle === undefined) loseInputs(flow, held);
  const command = opening?.kind === 'pipe' && !(name === 'open' && call.args.length > 3) ? opening.target : undefined;
  const isOfInput =
    handle !== undefined ||
    paths.some(isGiven) ||
    command?.get(madeFrom) ||
    (row.does === 'run' && call.args.some(isGiven));
  if (!isOfInput || flow.isRehearsal) return;
  const { steps } = flow;
  const onlyIf = flow.at(CASE)?.get(inCase);
  const last = steps.findLastIndex((it) => it.handle === handle);
  // One read or write after another adds nothing.
  const isRepeated =
    handle !== undefined &&
    access !== undefined &&
    steps[last]?.name === name &&
    steps[last].readsAll === readsAll &&
    steps[last].isTentative === isTentative &&
    steps[last].onlyIf === onlyIf &&
    flow.inputs[handle]?.escapesAt === undefined;
  if (!isRepeated && steps.length >= MAX_STEPS) {
    if (held) loseInputs(flow, held);
    return;
  }
  const { labelsValues } = flow.names;
  const args = call.args.flatMap(({ value, parameter }) =>
    access || (paths.length > 0 && !labelsValues) ? [] : { value, parameter },
  );
  const opens = labelsValues && opening ? { kind: opening.kind, mode: opening.mode } : call.opens;
  // A node makes a summary new at each edit of its sub, so only a command has one.
  const through =
    (command ?? (row.does === 'run' || labelsValues))
      ? [call.node, ...(call.through ?? [])].slice(0, MAX_STEPS)
      : undefined;
  if (!isRepeated)
    steps.push({ through, opens, name, row, access, readsAll, handle, args, paths, command, isTentative, onlyIf });
  if (isCertain) flow.put(TAKEN, stepsTaken, takenSteps(flow) | (1 << (isRepeated ? last : steps.length - 1)));
}

export function mapStep<Some extends Step>(step: Some, change: (value: Value) => Value): Some {
  return {
    ...step,
    args: step.args.map(({ value, parameter }) => ({ value: change(value), parameter })),
    paths: step.paths.map(({ value, isTarget }) => ({ value: change(value), isTarget })),
    command: step.command && change(step.command),
  };
}
