import type { Call, Expression } from '../../syntax/tree';
import { contextOf } from '../context';
import {
  concatenate,
  constant,
  derived,
  isWord,
  itemOf,
  listOf,
  nothing,
  numeric,
  scalar,
  unknown,
  type Value,
} from '../value';
import { disturb, store } from './assignments';
import { callUnknown } from './calls';
import { jump, raise, runReturn } from './control';
import { evaluate, evaluateList, symbolOf } from './evaluate';
import { itemWithFileFacts } from './files';
import type { Flow } from './flow';
import { letEscape } from './handles';
import { perform } from './io';
import { join } from './join';
import { runCallback, runFilter } from './loops';
import { shiftArgument } from './summary';

const NUMERIC = new Set(
  'abs int hex length ord index rindex time rand sqrt defined exists ref wantarray getppid'.split(' '),
);

/** The builtins that are not about files. */
export function evaluateBuiltin(flow: Flow, call: Call): Value {
  const { name, args, indirect } = call;
  const first = args[0];
  switch (name) {
    case 'return':
      runReturn(flow, call);
      return nothing();
    case 'next':
    case 'last':
    case 'redo':
    case 'goto':
      jump(flow, call);
      return nothing();
    case 'die':
    case 'warn':
      perform(flow, call, 'die', 'builtin', args);
      if (name === 'die') raise(flow);
      return nothing();
    case 'exit':
      operandOf(flow, call);
      flow.stop();
      return nothing();
    case 'shift':
    case 'pop':
    case 'splice':
      return takeFromArray(flow, call);
    case 'push':
    case 'unshift':
      return first ? addToArray(flow, first, args.slice(1)) : unknown();
    case 'map':
    case 'grep': {
      const code = indirect ?? first;
      return code ? runFilter(flow, call, name === 'grep', code, indirect ? args : args.slice(1)) : unknown();
    }
    case 'sort':
    case 'reverse':
      if (name === 'reverse' && contextOf(call) === 'scalar') return derived(evaluateList(flow, args));
      if (indirect?.kind === 'block') runCallback(flow, indirect);
      return listOf(evaluateList(flow, args));
    case 'scalar':
      return operandOf(flow, call);
    case 'lc':
    case 'uc':
    case 'fc':
    case 'lcfirst':
    case 'ucfirst': {
      const value = operandOf(flow, call);
      return unknown({
        newline: value.newline,
        outside: value.outside,
        isWord: isWord(value),
        isEscaped: value.isEscaped,
      });
    }
    case 'quotemeta':
      return unknown({ isEscaped: true, outside: operandOf(flow, call).outside });
    case 'oct': {
      const { text } = operandOf(flow, call);
      return numeric(text !== undefined && /^[0-7]+$/.test(text) ? parseInt(text, 8) : undefined, call);
    }
    case 'undef':
      if (first) store(flow, first, nothing(evaluate(flow, first).isList), 'changed');
      return nothing();
    case 'sprintf':
      return format(args.map((argument) => evaluate(flow, argument)));
    case 'join':
      return joinList(args.map((argument) => evaluate(flow, argument)));
    case 'substr': {
      const value = evaluateList(flow, args);
      const isChanged =
        args.length > 3 ||
        call.parent?.kind === 'binary' ||
        (call.parent?.kind === 'assignment' && call.parent.target === call);
      if (first && isChanged) disturb(flow, first);
      return derived(value);
    }
    case 'split':
    case 'unpack':
      return perform(flow, call, name, 'builtin', args);
    case 'pack':
      return pack(flow, call);
    case 'system':
    case 'exec':
    case 'fork':
      evaluateList(flow, args);
      flow.lastFork = call.start;
      if (name === 'exec' && call.parent?.kind === 'statement') flow.stop();
      return numeric();
    case 'eval':
    case 'do':
    case 'require':
    case 'bless':
    case 'tie':
    case 'socket':
    case 'accept':
    case 'socketpair':
    case 'recv':
      callUnknown(flow, args);
      if (name !== 'require' && name !== 'do') for (const argument of args.slice(0, 2)) disturbHandle(flow, argument);
      return unknown();
    case 'keys':
    case 'values':
    case 'each':
      return listOf(derived(evaluateList(flow, args)));
    case 'delete':
      for (const argument of args) {
        evaluate(flow, argument);
        disturb(flow, argument);
      }
      return unknown();
    default:
      for (const argument of args) evaluate(flow, argument);
      return NUMERIC.has(name) ? numeric() : unknown();
  }
}

function operandOf(flow: Flow, { args }: Call): Value {
  return args.length > 0 ? scalar(evaluateList(flow, args)) : flow.read(flow.analysis.topic);
}

function disturbHandle(flow: Flow, node: Expression): void {
  const symbol = symbolOf(flow, node);
  if (symbol) flow.write(symbol, unknown());
}

function takeFromArray(flow: Flow, call: Call): Value {
  const [array, ...rest] = call.args;
  const symbol = array ? symbolOf(flow, array) : flow.sub && flow.analysis.arguments;
  if (symbol === flow.analysis.arguments && call.name === 'shift') return shiftArgument(flow);
  if (!array) {
    if (flow.sub) flow.hasOpaqueArguments = true;
    return unknown({ outside: flow.sub ? undefined : call });
  }
  const list = evaluate(flow, array);
  const added = evaluateList(flow, rest.slice(2));
  for (const bound of rest.slice(0, 2)) evaluate(flow, bound);
  const remaining = listOf(join(list, added));
  const item = itemOf(list);
  // Taking from the front may be what passes over `.` and `..`.
  if (remaining.rare?.entry && call.parent?.kind === 'statement') remaining.rare.entry.excludedDots = -1;
  if (symbol) flow.write(symbol, remaining);
  else disturb(flow, array);
  return call.name === 'splice' ? listOf(item) : item;
}

function addToArray(flow: Flow, array: Expression, items: Expression[]): Value {
  const added = items.map((item) => {
    const value = evaluate(flow, item);
    letEscape(flow, value, item);
    return value;
  });
  const symbol = symbolOf(flow, array);
  const list = evaluate(flow, array);
  if (symbol) flow.write(symbol, listOf(added.map((item) => itemWithFileFacts(flow, item)).reduce(join, list)));
  return numeric();
}

/** The result of `sprintf`, as far as its format is plain. */
export function format([template, ...values]: Value[]): Value {
  const parts = template?.text?.split(/(%[-+ 0#]*\d*(?:\.\d+)?[a-zA-Z%])/);
  if (!parts || values.some((value) => value.isList)) return derived(values.reduce(join, template ?? unknown()));
  return concatenate(
    parts.map((part, i) => {
      if (i % 2 === 0 || part === '%%') return constant(i % 2 ? '%' : part);
      const value = values.shift() ?? unknown();
      return part === '%s' ? value : part.endsWith('s') ? derived(value) : numeric();
    }),
  );
}

function joinList([separator = unknown(), ...values]: Value[]): Value {
  if (separator.text !== undefined && values.every((value) => !value.isList && !value.rare?.readBy)) {
    return concatenate(values.flatMap((value, i) => (i === 0 ? [value] : [separator, value])));
  }
  const items = values.reduce(join, nothing());
  return unknown({
    outside: items.outside,
    isEscaped: items.isEscaped || isWord(items),
    rare: { readBy: items.rare?.readBy },
  });
}

function pack(flow: Flow, call: Call): Value {
  const [template] = call.args.map((argument) => evaluate(flow, argument));
  // Templates of text fields alone, and the encodings, give text.
  const isBinary = template?.text !== undefined && /[^AaZUuWx\d\s*@()[\]]/.test(template.text);
  return unknown({ rare: isBinary ? { packedBy: call } : undefined });
}
