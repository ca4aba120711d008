import { Refusal } from '../../common/refusal';
import { FUNCTIONS, parameterAt, PRINTERS } from '../../reference/functions';
import { PATH_PARAMETERS, type Parameter } from '../../reference/parameters';
import type { Expression, FileTest, Quoted, Readline } from '../../syntax/tree';
import { handleState } from '../facts/handle';
import type { Argument, IoCall } from '../facts/ioCall';
import { objectClass } from '../facts/objectClass';
import { scalar, unknown, type Value } from '../facts/value';
import { addPath, affectFiles } from './files';
import type { Flow } from './flow';
import { affectHandle, describeHandle } from './handles';
import { useLinesInCall } from './lineUses';
import { open, OPENERS } from './opening';
import { resultOf } from './results';

/** An expression with its value. */
export interface Operand {
  node: Expression;
  value: Value;
}

const HANDLE_PARAMETERS = new Set<Parameter | undefined>(['HANDLE', 'DIRHANDLE']);
const DEFAULTS_TO_TOPIC = new Set(
  'chomp chop unlink mkdir rmdir chroot stat lstat readlink glob readpipe print say'.split(' '),
);
const READS = new Set(['readline', 'read', 'sysread', 'getc']);
const WRITES = new Set([...PRINTERS, 'syswrite', 'write']);
const OTHER_PARAMETERS = new Map<string, Parameter[]>([
  ['digestFile', ['HANDLE']],
  ['IO::File::open', ['PATH', 'MODE', 'PERMISSIONS']],
]);

export function newCall(flow: Flow, node: Expression, name: string, form: IoCall['form']): IoCall {
  const access = READS.has(name) ? 'read' : WRITES.has(name) ? 'write' : undefined;
  const separator = flow.read(flow.special.separator);
  return {
    name,
    node,
    form,
    args: [],
    handle: undefined,
    access,
    paths: [],
    opening: undefined,
    separator,
    sub: flow.sub,
    isRecursive: false,
  };
}

export function record(flow: Flow, call: IoCall): void {
  flow.lastCall = call;
  if (!flow.isRehearsal) refuseTooMany(flow.found.calls.push(call));
}

/** Far above real code, and what still fits a heap of 1 GB. */
const MAX_CALLS = 300_000;

export function refuseTooMany(calls: number): void {
  if (calls > MAX_CALLS) throw new Refusal(`more than the limit of ${String(MAX_CALLS)} I/O calls`);
}

/** Describes a call of a function that the reference knows, applies its effects, and gives its result. */
export function perform(
  flow: Flow,
  node: Expression,
  name: string,
  form: IoCall['form'],
  args: readonly Expression[],
  values: readonly Value[],
  subject?: Operand,
): Value {
  const invocant = form === 'method' ? subject : undefined;
  const isPathMethod = invocant !== undefined && name.startsWith('Path::Tiny::');
  const declared = OTHER_PARAMETERS.get(name) ?? FUNCTIONS.get(name)?.parameters ?? [];
  // `select` with four arguments is another function.
  const all = name === 'select' && args.length > 1 ? [] : declared;
  const hasHandleApart =
    PRINTERS.has(name) ||
    (invocant !== undefined && !isPathMethod && (HANDLE_PARAMETERS.has(all[0]) || all[0] === 'FILE'));
  const parameters = hasHandleApart ? all.slice(1) : all;
  const described = args.map((argument, i): Argument => {
    const parameter = parameterAt(parameters, i);
    const value = values[i] ?? unknown();
    return { node: argument, value: parameter === 'PATH' || parameter === 'FILE' ? scalar(value) : value, parameter };
  });
  const call = newCall(flow, node, name, form);
  call.args = described;
  if (args.length === 0 && form === 'builtin' && DEFAULTS_TO_TOPIC.has(name)) addTopic(flow, call, parameters[0]);
  if (isPathMethod) call.args.unshift({ ...invocant, parameter: 'PATH' });
  else if (subject) describeHandle(flow, call, subject);
  return complete(flow, call);
}

function addTopic(flow: Flow, call: IoCall, parameter: Parameter | undefined): void {
  call.args = [{ node: call.node, value: flow.read(flow.special.topic), parameter }];
}

export function performRead(flow: Flow, node: Readline, subject: Operand | undefined): Value {
  const call = newCall(flow, node, 'readline', 'operator');
  if (subject) describeHandle(flow, call, subject);
  return complete(flow, call);
}

/** `<*.c>` and backticks. */
export function performQuoted(flow: Flow, node: Quoted, value: Value): Value {
  const isGlob = node.kind === 'glob';
  const call = newCall(flow, node, isGlob ? 'glob' : 'readpipe', 'operator');
  call.args = [{ node, value, parameter: isGlob ? 'PATTERN' : 'COMMAND' }];
  return complete(flow, call);
}

export function performTest(flow: Flow, node: FileTest, operand: Operand | undefined): Value {
  const call = newCall(flow, node, node.name, 'operator');
  const parameter = node.name === '-t' ? 'HANDLE' : 'FILE';
  // In `-f -w $path` the outer test looks at the same file as the inner one.
  const stacked = operand?.node.kind === 'fileTest' ? flow.lastCall?.args[0] : undefined;
  if (operand) call.args = [stacked ?? { node: operand.node, value: scalar(operand.value), parameter }];
  else if (node.name !== '-t') addTopic(flow, call, 'FILE');
  return complete(flow, call);
}

function isHandle({ node, value, parameter }: Argument): boolean {
  if (HANDLE_PARAMETERS.has(parameter)) return true;
  if (parameter !== 'FILE' && parameter !== 'FROM' && parameter !== 'TO') return false;
  const isGlob = node.kind === 'word' || (node.kind === 'variable' && node.sigil === '*');
  return (
    (isGlob && value.text === undefined) ||
    (value.get(handleState) !== undefined && value.get(objectClass) !== 'File::Temp')
  );
}

function complete(flow: Flow, call: IoCall): Value {
  const opens = OPENERS.has(call.name);
  for (const argument of call.args) {
    if (isHandle(argument)) {
      if (!call.handle) describeHandle(flow, call, argument);
    } else if (PATH_PARAMETERS.has(argument.parameter) && !opens && argument.node.kind !== 'anonymousHash') {
      addPath(flow, call, argument);
    }
  }
  const opened = opens ? open(flow, call) : undefined;
  if (!opens) affectHandle(flow, call);
  affectFiles(flow, call);
  useLinesInCall(flow, call);
  record(flow, call);
  return opened ?? resultOf(flow, call);
}
