import { FUNCTIONS } from '../../reference/functions';
import { BUILTINS } from '../../syntax/keywords';
import type { Call, Expression, Word } from '../../syntax/tree';
import { flatten } from '../../syntax/walk';
import { isComplaint } from '../outcome';
import { derived, nothing, unknown, type Value } from '../value';
import { store } from './assignments';
import { evaluateBuiltin } from './builtins';
import { raise } from './control';
import { constantNamed, evaluate, symbolOf } from './evaluate';
import { forget, type Flow } from './flow';
import { letEscape } from './handles';
import { perform } from './io';
import { runCallback } from './loops';
import { evaluatePathFunction } from './pathFunctions';
import { callSub } from './subCalls';

/** The full name of a module's function, whether it is written out or imported. */
function resolve(flow: Flow, { name, start }: Call | Word): string {
  const module = flow.names.moduleOf(name, start);
  return (module ? `${module}::${name}` : name).replace('::Functions::', '::');
}

export function evaluateWord(flow: Flow, node: Word): Value {
  const { names } = flow;
  const isCall = names.subCalledBy(node) ?? names.moduleOf(node.name, node.start);
  return constantNamed(flow, node) ?? (isCall ? callNamed(flow, node, []) : flow.read(names.symbols.of(node)));
}

export function evaluateCall(flow: Flow, call: Call): Value {
  const { name, prefix, args } = call;
  if (prefix !== '&' && BUILTINS.has(name)) {
    const isFileBuiltin = FUNCTIONS.has(name);
    const isReplaced = isFileBuiltin && prefix === '' && flow.names.moduleOf(name, call.start) !== undefined;
    if (!isReplaced) return isFileBuiltin ? perform(flow, call, name, 'builtin', args) : evaluateBuiltin(flow, call);
  }
  if (call.indirect?.kind === 'block') runCallback(flow, call.indirect);
  else if (call.indirect) evaluate(flow, call.indirect);
  if (prefix === '&' && !call.hasParens) {
    if (call.parent?.kind === 'unary' || (call.parent?.kind === 'call' && call.parent.name === 'defined'))
      return unknown();
    flow.hasOpaqueArguments = true;
  }
  return (args.length === 0 ? constantNamed(flow, call) : undefined) ?? callNamed(flow, call, args);
}

const NEVER_RETURNS = /^(?:Carp::)?(?:croak|confess)$|^POSIX::_exit$/;
/** Functions whose result comes from whoever calls a CGI script. */
export const REQUEST_READERS = /^(?:CGI::)?(?:param|url_param|multi_param|cookie|path_info|Vars)$/;

function callNamed(flow: Flow, node: Call | Word, args: Expression[]): Value {
  const sub = flow.names.subCalledBy(node);
  if (sub?.node.body) return callSub(flow, node, sub, args);
  const name = resolve(flow, node);
  const pathResult = evaluatePathFunction(flow, node, name, args);
  if (pathResult) return pathResult;
  if (FUNCTIONS.has(name) && name.includes('::')) return perform(flow, node, name, 'function', args);
  if (isComplaint(node)) perform(flow, node, 'die', 'function', args);
  else if (/^Digest::\w+::(?:md5|sha\d+)(?:_hex|_base64)?$/.test(name))
    return perform(flow, node, 'digest', 'function', args);
  else if (name === 'Getopt::Long::GetOptions') return readOptions(flow, node, args);
  if (NEVER_RETURNS.test(name)) {
    if (!isComplaint(node)) callUnknown(flow, args);
    raise(flow);
  }
  if (isComplaint(node)) return nothing();
  callUnknown(flow, args);
  if (args.length === 0) mayChange(flow, undefined);
  if (/quote|escape/i.test(name)) return unknown({ isEscaped: true });
  return isCgi(flow) && REQUEST_READERS.test(name) ? unknown({ outside: node }) : unknown();
}

export function isCgi(flow: Flow): boolean {
  return flow.names.modules.has('CGI') || flow.names.modules.has('CGI::Simple');
}

function readOptions(flow: Flow, node: Expression, args: Expression[]): Value {
  const items = flatten(args);
  items.forEach((item, i) => {
    const spec = evaluate(flow, item).text ?? '';
    const target = items[i + 1];
    if (target?.kind !== 'unary' || !/[=:]s$/.test(spec)) return;
    store(flow, target.operand, unknown({ outside: node }));
  });
  return unknown();
}

/** Evaluates the arguments of code that cannot be seen, which may keep or change any of them. */
export function callUnknown(flow: Flow, args: Expression[]): void {
  for (const argument of args) passToUnknown(flow, argument, evaluate(flow, argument));
  flow.runOtherCode();
}

export function passToUnknown(flow: Flow, argument: Expression, value: Value): void {
  if (value.handle ?? value.rare) letEscape(flow, value, argument);
  if (value.newline) mayChange(flow, argument);
}

/** A sub can chomp its argument, or `$_`, in place. */
function mayChange(flow: Flow, argument: Expression | undefined): void {
  const symbol = argument ? symbolOf(flow, argument) : flow.analysis.topic;
  const value = symbol && flow.state.get(symbol.slot);
  if (symbol && value?.newline) flow.write(symbol, forget(value));
  else if (argument?.kind === 'subscript') store(flow, argument, derived(evaluate(flow, argument.base)), 'changed');
}
