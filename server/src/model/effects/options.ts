import type { Call, Expression, Word } from '../../syntax/tree';
import { flatten, literalText } from '../../syntax/walk';
import { fromCommandLine } from '../facts/commandLine';
import type { IoCall } from '../facts/ioCall';
import { origin } from '../facts/origin';
import { fromStranger, untrusted } from '../facts/untrusted';
import { Value, constant, numeric, unknown } from '../facts/value';
import { constantCalled } from '../names/rows';
import { Flow } from './flow';
import { store } from './places';

// The options or the request that a script is given, and named constants.

/** An option may have a sub in place of a variable. */
export function readOptions({ node, args }: IoCall, flow: Flow): Value {
  const given = flatten(args.map((it) => it.node));
  const isData = (it: Expression): boolean =>
    it.kind === 'string' || (it.kind === 'unary' && it.operand.kind !== 'call');
  if (!given.every(isData)) flow.runOtherCode();
  given.forEach((spec, i) => {
    const target = given[i + 1];
    if (target?.kind === 'unary' && /[=:]s$/.test(literalText(spec) ?? ''))
      store(flow, target.operand, fromCommandLine(unknown(), node));
  });
  return unknown();
}

/** Options of one letter fill a hash, or else `$opt_x` for each letter that takes a value. */
export function readLetters({ node, name, args: [letters, hash] }: IoCall, flow: Flow): Value {
  if (hash?.node.kind === 'unary') store(flow, hash.node.operand, unknown({ isList: true }).set(origin, node));
  const takesValue = name.endsWith('s') ? /\w(?=:)/g : /\w/g;
  for (const letter of hash ? [] : (letters?.value.text?.match(takesValue) ?? [])) {
    const symbol = flow.provider.globalAt(`$${flow.names.qualify(`opt_${letter}`, node.start)}`);
    if (symbol) flow.write(symbol, fromCommandLine(unknown(), node));
  }
  return unknown();
}

/** The fields go into the hash that a reference or a glob names, or else into `%in`. */
export function readRequest({ node, args: [hash] }: IoCall, flow: Flow): Value {
  const fields = unknown({ isList: true }).set(origin, node).set(untrusted, fromStranger(node, 'request'));
  const name = !hash ? 'in' : hash.node.kind === 'variable' && hash.node.sigil === '*' ? hash.node.name : undefined;
  const symbol = name === undefined ? undefined : flow.provider.globalAt(`%${flow.names.qualify(name, node.start)}`);
  if (symbol) flow.write(symbol, fields);
  else if (hash?.node.kind === 'unary') store(flow, hash.node.operand, fields);
  return numeric();
}

/** The value of a named constant: one of Fcntl's, or one from `use constant`. */
export function constantNamed({ names }: Flow, node: Word | Call): Value | undefined {
  const definition = names.constants.size > 0 ? names.constants.get(names.qualify(node.name, node.start)) : undefined;
  if (definition?.kind === 'number') return numeric(definition.value, definition);
  const text = literalText(definition);
  if (text !== undefined) return constant(text, definition);
  const known = definition || names.subCalledBy(node) ? undefined : constantCalled(node.name);
  return known && numeric(known.value, node);
}
