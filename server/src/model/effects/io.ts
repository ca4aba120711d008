import { Refusal } from '../../common/refusal';
import { BUILTIN_ROWS, parameterAt, PRINTERS } from '../../reference/functions';
import { PATH_PARAMETERS, type Parameter } from '../../reference/parameters';
import type { Row } from '../../reference/row';
import { contextOf } from '../../syntax/context';
import type { Expression, FileTest, Quoted } from '../../syntax/tree';
import { contents } from '../facts/contents';
import { encoding } from '../facts/encoding';
import { handleState } from '../facts/handle';
import { does, meaningOfKey, type Argument, type IoCall } from '../facts/ioCall';
import { isPathObject, objectClass } from '../facts/objectClass';
import { isSelfDeleting } from '../facts/temporaryName';
import { scalar, unknown, type Value } from '../facts/value';
import { encodingOfResult, noteData } from './data';
import { addPath, affectFiles } from './files';
import type { Flow } from './flow';
import { affectHandle, describeHandle } from './handles';
import { letEscape } from './holders';
import { useLinesInCall } from './lineUses';
import { deletesItself, open } from './opening';
import { store, symbolOf } from './places';
import { resultOf } from './results';
import { noteStep } from './steps';
import { runOtherCodeAt } from './unknownCode';

/** An expression with its value. */
export interface Operand {
  node: Expression;
  value: Value;
}

const HANDLE_PARAMETERS = new Set<Parameter | undefined>(['HANDLE', 'DIRHANDLE']);
/** These take a path or a handle. */
const ACCESS_BY_PARAMETER = new Map<Parameter | undefined, IoCall['access']>([
  ['FILE', undefined],
  ['FROM', 'read'],
  ['INPUT', 'read'],
  ['TO', 'write'],
  ['OUTPUT', 'write'],
]);

const NO_CALLS: readonly IoCall[] = [];

export const builtinRow = (name: string): Row => BUILTIN_ROWS.get(name) as Row;

export function newCall(flow: Flow, node: Expression, row: Row, form: IoCall['form']): IoCall {
  const separator = flow.read(flow.special.separator);
  return {
    name: row.does === 'complain' ? 'die' : (row.like ?? row.name),
    row,
    node,
    form,
    args: [],
    handle: undefined,
    access: undefined,
    paths: [],
    opening: undefined,
    separator,
    sub: flow.sub,
    isRecursive: false,
    inner: NO_CALLS,
    readsAll: row.readsAll === true,
  };
}

export function record(flow: Flow, call: IoCall): void {
  flow.lastCall = call;
  flow.reachesCommands ||=
    call.row.does === 'run' ||
    call.name === 'glob' ||
    call.opening?.kind === 'pipe' ||
    (call.name === 'printf' && call.args.length === 1);
  if (!flow.isRehearsal) refuseTooMany(flow.found.calls.push(call));
}

/** Far above real code, and what still fits a heap of 1 GB. */
const MAX_CALLS = 300_000;

export function refuseTooMany(calls: number): void {
  if (calls > MAX_CALLS) throw new Refusal(`more than the limit of ${String(MAX_CALLS)} I/O calls`);
}

/** Applies a row to the values of its arguments. `subject` is the invocant, or the handle of `print` and its like. */
export function perform(
  flow: Flow,
  node: Expression,
  row: Row,
  form: IoCall['form'],
  args: readonly Expression[],
  values: readonly Value[],
  subject?: Operand,
): Value {
  const call = newCall(flow, node, row, form);
  const { name, self, oldParameters } = row;
  // `select` with four arguments is another function.
  const usual = PRINTERS.has(name)
    ? row.parameters.slice(1)
    : name === 'select' && args.length > 1
      ? []
      : row.parameters;
  const parameters = oldParameters?.length === args.length && values[1]?.number !== undefined ? oldParameters : usual;
  call.args = args.map((argument, i): Argument => {
    const placed = parameterAt(parameters, i);
    const parameter = (placed === 'OPTIONS' ? meaningOfKey(row, args[i - 1]) : undefined) ?? placed;
    const value = values[i] ?? unknown();
    return { node: argument, value: parameter === 'PATH' || parameter === 'FILE' ? scalar(value) : value, parameter };
  });
  if (args.length === 0 && row.usesTopic)
    call.args = [{ node, value: flow.read(flow.special.topic), parameter: parameters[0] }];
  if (subject && (self === 'PATH' || self === 'NAME')) call.args.unshift({ ...subject, parameter: self });
  else if (subject && self !== 'VALUE' && (self ?? form !== 'method')) describeHandle(flow, call, subject);
  return complete(flow, call, subject);
}

/** `<*.c>` and backticks. */
export function performQuoted(flow: Flow, node: Quoted, value: Value): Value {
  return perform(flow, node, builtinRow(node.kind === 'glob' ? 'glob' : 'readpipe'), 'operator', [node], [value]);
}

export function performTest(flow: Flow, node: FileTest, operand: Operand | undefined): Value {
  // In `-f -w $path` the outer test looks at the same file as the inner one.
  const tested = (operand?.node.kind === 'fileTest' ? flow.lastCall?.args[0] : undefined) ?? operand;
  return perform(
    flow,
    node,
    builtinRow(node.name),
    'operator',
    tested ? [tested.node] : [],
    tested ? [tested.value] : [],
  );
}

function isHandle(flow: Flow, { node, value, parameter }: Argument): boolean {
  if (HANDLE_PARAMETERS.has(parameter)) return true;
  if (!ACCESS_BY_PARAMETER.has(parameter)) return false;
  if (node.kind === 'dereference' && node.sigil === '*') return true;
  const isGlob = symbolOf(flow, node)?.name.startsWith('*') && value.text === undefined && !value.pieces;
  return (isGlob === true || value.get(handleState) !== undefined) && !isPathObject(value);
}

const isReference = ({ node, value }: Argument): boolean =>
  node.kind === 'anonymousHash' || (node.kind === 'unary' && value.source === node);

function complete(flow: Flow, call: IoCall, subject: Operand | undefined): Value {
  const { row, form } = call;
  const isOfModule = row.like === undefined && row.name.includes('::');
  if (call.name === 'readline' || call.name === 'readdir')
    call.readsAll ||= form !== 'method' && contextOf(call.node) === 'list';
  if (call.name === 'readline') call.readsAll ||= call.separator.isNothing;
  const opens = row.opens !== undefined;
  for (const argument of call.args) {
    const { parameter, node, value } = argument;
    if (isHandle(flow, argument) && !call.handle) {
      describeHandle(flow, call, argument);
      if (isOfModule) call.access = ACCESS_BY_PARAMETER.get(parameter);
    } else if (PATH_PARAMETERS.has(parameter) && !isReference(argument) && !isHandle(flow, argument)) {
      if (!opens) addPath(flow, call, argument);
    } else if (parameter === 'READER' || parameter === 'WRITER') {
      letEscape(flow, value, node);
      store(flow, node, unknown());
    } else if (
      isOfModule &&
      (call.name === 'die' || row.takes ? value.get(contents) : parameter !== 'NAME' && parameter !== 'NAMES')
    )
      letEscape(flow, value, node);
  }
  if (call.handle ?? !isOfModule)
    call.access ??= does(call, 'read', 'digest') ? 'read' : does(call, 'write') ? 'write' : undefined;
  const opened = opens ? open(flow, call) : undefined;
  if (flow.sub) noteData(flow, call);
  if (!isOfModule || opened || (row.does ?? row.takes)) {
    if (!opens) affectHandle(flow, call);
    affectFiles(flow, call);
    useLinesInCall(flow, call);
    if (flow.sub) noteStep(flow, call);
    record(flow, call);
  }
  if (row.runsCode) runOtherCodeAt(flow, call.node);
  const given = opened ?? resultOf(flow, call, subject);
  const result = row.makes && !opened ? given.with(encoding, encodingOfResult(call)) : given;
  if (row.stops === 'dies') flow.raise();
  else if (row.stops) flow.stop();
  return row.class ? result.with(objectClass, row.class).set(isSelfDeleting, deletesItself(call)) : result;
}
