// What a call of a module's function does, given the values of its arguments.
import { CONSTANTS } from '../../reference/constants';
import { FUNCTIONS } from '../../reference/functions';
import { contextOf } from '../../syntax/context';
import { isComplaint } from '../../syntax/position';
import type { Call, Expression, Word } from '../../syntax/tree';
import { flatten, literalText } from '../../syntax/walk';
import { fromCommandLine } from '../facts/commandLine';
import { listOf } from '../facts/derive';
import { lineEnd, newlineFrom } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { constant, nothing, numeric, unknown, type Value } from '../facts/value';
import type { Flow } from './flow';
import { perform } from './io';
import { applyPathFunction } from './pathFunctions';
import { store } from './places';
import { callUnknown, ESCAPES, mayChomp } from './unknownCode';

const NEVER_RETURNS = /^(?:Carp::)?(?:croak|confess)$|^POSIX::_exit$/;
const DIGESTS = /^Digest::\w+::(?:md5|sha\d+)(?:_hex|_base64)?$/;
const REQUEST_READERS = /^(?:CGI::)?(?:param|url_param|multi_param|cookie|path_info|Vars)$/;

/** The full name of a module's function, whether it is written out or imported. */
function resolve(flow: Flow, { name, start }: Call | Word): string {
  const module = flow.names.moduleOf(name, start);
  return (module ? `${module}::${name}` : name).replace('::Functions::', '::');
}

export function applyFunction(flow: Flow, node: Call | Word, args: Expression[], values: readonly Value[]): Value {
  const name = resolve(flow, node);
  const pathResult = applyPathFunction(flow, node, name, args, values);
  if (pathResult) return pathResult;
  if (FUNCTIONS.has(name) && name.includes('::')) return perform(flow, node, name, 'function', args, values);
  if (DIGESTS.test(name)) return perform(flow, node, 'digest', 'function', args, values);
  if (/^(?:File::Slurp::)?read_file$/.test(name) && flow.names.modules.has('File::Slurp'))
    return slurp(flow, node, args, values);
  if (/^(?:Getopt::Std::)?[gG]etopts?$/.test(name)) return readLetters(flow, node, args, values);
  if (name === 'Getopt::Long::GetOptions') return readOptions(flow, node, args);
  const complains = isComplaint(node);
  if (complains) perform(flow, node, 'die', 'function', args, values);
  else callUnknown(flow, node, args, values);
  if (NEVER_RETURNS.test(name)) flow.raise();
  if (complains) return nothing();
  if (args.length === 0) mayChomp(flow);
  return ESCAPES.test(name) ? unknown({ isEscaped: true }) : resultOfUnknown(flow, node, name);
}

/** In a CGI script, some names give what the caller sent. */
export function resultOfUnknown({ names: { modules } }: Flow, node: Expression, name: string): Value {
  const isRequest = (modules.has('CGI') || modules.has('CGI::Simple')) && REQUEST_READERS.test(name);
  return isRequest ? unknown().set(origin, node) : unknown();
}

/** File::Slurp gives lines in list context, and chomps them on request. */
function slurp(flow: Flow, node: Expression, args: Expression[], values: readonly Value[]): Value {
  callUnknown(flow, node, args, values);
  const hasOptions = args
    .slice(1)
    .some((it, i) => i % 2 === 0 && !/^(?:binmode|err_mode)$/.test(literalText(it) ?? ''));
  const text = unknown().set(origin, node);
  const keepsEnds = !hasOptions && contextOf(node) === 'list' && flow.read(flow.special.separator).text === '\n';
  return keepsEnds ? listOf(text.set(lineEnd, newlineFrom(node))) : text;
}

/** An option may have a sub in place of a variable. */
function readOptions(flow: Flow, node: Expression, args: Expression[]): Value {
  const isData = (it: Expression): boolean =>
    it.kind === 'string' || (it.kind === 'unary' && it.operand.kind !== 'call');
  if (!flatten(args).every(isData)) flow.runOtherCode();
  flatten(args).forEach((spec, i, all) => {
    const target = all[i + 1];
    if (target?.kind === 'unary' && /[=:]s$/.test(literalText(spec) ?? ''))
      store(flow, target.operand, fromCommandLine(unknown(), node));
  });
  return unknown();
}

/** Getopt::Std fills a hash, or else `$opt_x` for each letter that takes a value. */
function readLetters(flow: Flow, node: Call | Word, [, hash]: Expression[], [letters]: readonly Value[]): Value {
  if (hash?.kind === 'unary') store(flow, hash.operand, unknown({ isList: true }).set(origin, node));
  const takesValue = node.name.endsWith('s') ? /\w(?=:)/g : /\w/g;
  for (const letter of hash ? [] : (letters?.text?.match(takesValue) ?? [])) {
    const symbol = flow.provider.globalAt(`$${flow.names.qualify(`opt_${letter}`, node.start)}`);
    if (symbol) flow.write(symbol, fromCommandLine(unknown(), node));
  }
  return unknown();
}

/** The value of a named constant: one of Fcntl's, or one from `use constant`. */
export function constantNamed({ names }: Flow, node: Word | Call): Value | undefined {
  const definition = names.constants.size > 0 ? names.constants.get(names.qualify(node.name, node.start)) : undefined;
  if (definition?.kind === 'number') return numeric(definition.value, definition);
  const text = literalText(definition);
  if (text !== undefined) return constant(text, definition);
  const known =
    definition || names.subCalledBy(node) ? undefined : CONSTANTS.get(node.name.replace(/^(?:Fcntl|POSIX)::/, ''));
  return known && numeric(known.value, node);
}
