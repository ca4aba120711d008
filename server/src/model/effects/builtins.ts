// What each builtin does, given the values of its arguments.
import { tableOf } from '../../common/collections';
import { BUILTIN_ROWS } from '../../reference/functions';
import { contextOf } from '../../syntax/context';
import type { Call } from '../../syntax/tree';
import { listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { objectClass } from '../facts/objectClass';
import { constant, nothing, numeric, QUOTED, scalar, unknown, type Value } from '../facts/value';
import { REWRITE_ALL } from '../names/screens';
import { applyLoad } from './externalSubs';
import type { Flow } from './flow';
import { letEscape } from './holders';
import { builtinRow, perform, type Operand } from './io';
import { addToArray, deleteElement, listFrom, listHash, reorder, takeFromArray } from './lists';
import { refinePlace, store, symbolOf } from './places';
import { screened } from './screening';
import { changeCase, format, joinList, pack, takeSubstring } from './texts';
import { callUnknown, mayRunHook } from './unknownCode';

type Effect = (flow: Flow, call: Call, values: readonly Value[]) => Value;

const ROWS: [names: string, Effect][] = [
  ['abs int hex length ord index rindex time rand sqrt defined exists ref wantarray getppid', () => numeric()],
  ['warn', warn],
  ['localtime gmtime', (_flow, call) => (contextOf(call) === 'list' ? listOf(numeric()) : unknown())],
  ['exit', exit],
  ['kill sleep wait waitpid', awaitSignal],
  ['shift pop splice', takeFromArray],
  ['push unshift', addToArray],
  ['sort reverse', reorder],
  ['keys values each', listHash],
  ['delete', deleteElement],
  ['undef', undefine],
  ['scalar', operandOf],
  ['lc uc fc lcfirst ucfirst', (flow, call, values) => changeCase(operandOf(flow, call, values))],
  ['quotemeta', quote],
  ['oct', readOctal],
  ['sprintf', (_flow, _call, values) => format(values)],
  ['join', (_flow, _call, values) => joinList(values)],
  ['substr', takeSubstring],
  ['pack', (_flow, call, [template]) => pack(call, template)],
  ['system exec fork', startProcess],
  ['do require', runUnseen],
  ['bless', bless],
  ['__PACKAGE__', (flow, { start }) => constant(flow.names.regionAt(start).packageName)],
  ['eval tie socket accept socketpair recv', takeOver],
];

const EFFECTS = tableOf(ROWS);

/** `subject` is the handle of `print` and its like. */
export function applyBuiltin(flow: Flow, call: Call, values: readonly Value[], subject?: Operand): Value {
  const { name, args } = call;
  const effect = EFFECTS.get(name);
  if (effect) return effect(flow, call, values);
  const row = BUILTIN_ROWS.get(name);
  return row ? perform(flow, call, row, 'builtin', args, values, subject) : unknown();
}

function operandOf(flow: Flow, { args }: Call, values: readonly Value[]): Value {
  return args.length > 0 ? scalar(listFrom(flow, args, values)) : flow.read(flow.special.topic);
}

function quote(flow: Flow, call: Call, values: readonly Value[]): Value {
  const value = screened(flow, operandOf(flow, call, values), REWRITE_ALL, call);
  return changeCase(value).copy({ key: QUOTED + value.key, isEscaped: true, isWord: false });
}

function warn(flow: Flow, call: Call, values: readonly Value[]): Value {
  perform(flow, call, builtinRow('warn'), 'builtin', call.args, values);
  mayRunHook(flow);
  return nothing();
}

/** A class that is not written out is taken for the current package. A handle that is blessed has other methods. */
function bless(flow: Flow, { args: [holder], start }: Call, [value = unknown(), className]: readonly Value[]): Value {
  const plain = value.get(handleState) ? letEscape(flow, value, holder) : value;
  const object = plain.with(objectClass, className?.text ?? flow.names.regionAt(start).packageName);
  if (holder?.kind === 'variable') refinePlace(flow, holder, object);
  return object;
}

function awaitSignal(flow: Flow): Value {
  mayRunHook(flow);
  return unknown();
}

function exit(flow: Flow): Value {
  flow.stop();
  return nothing();
}

function undefine(flow: Flow, { args: [target] }: Call, [value]: readonly Value[]): Value {
  if (target) store(flow, target, nothing(value?.isList));
  if (target && symbolOf(flow, target)?.isSpecial !== true) mayRunHook(flow);
  return nothing();
}

function readOctal(flow: Flow, call: Call, values: readonly Value[]): Value {
  const { text } = operandOf(flow, call, values);
  return numeric(text !== undefined && /^[0-7]+$/.test(text) ? parseInt(text, 8) : undefined, call);
}

function startProcess(flow: Flow, call: Call, values: readonly Value[]): Value {
  if (call.name !== 'fork') perform(flow, call, builtinRow(call.name), 'builtin', call.args, values);
  listFrom(flow, call.args, values);
  flow.lastFork = call.start;
  if (call.name === 'exec' && call.parent?.kind === 'statement') flow.stop();
  return numeric();
}

function runUnseen(flow: Flow, call: Call, values: readonly Value[]): Value {
  callUnknown(flow, call, call.args, values);
  applyLoad(flow, call);
  return unknown();
}

/** These make something else of their first arguments. */
function takeOver(flow: Flow, call: Call, values: readonly Value[]): Value {
  callUnknown(flow, call, call.args, values);
  for (const argument of call.args.slice(0, 2)) {
    const symbol = symbolOf(flow, argument);
    if (symbol) flow.write(symbol, unknown());
  }
  return unknown();
}
