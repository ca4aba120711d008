import { FUNCTIONS, HANDLE_METHODS } from '../../reference/functions';
import { STANDARD_HANDLES } from '../../reference/variables';
import type { MethodCall } from '../../syntax/tree';
import { derived, stringified, unknown, type Value } from '../value';
import { callUnknown, isCgi, REQUEST_READERS } from './calls';
import { evaluate, symbolOf } from './evaluate';
import type { Flow } from './flow';
import { letEscape } from './handles';
import { perform } from './io';
import { evaluatePathFunction, joinPath, pathObject } from './pathFunctions';

const HANDLE_CLASSES = new Set(['IO::File', 'FileHandle']);

export function evaluateMethod(flow: Flow, node: MethodCall): Value {
  const { invocant, name, args } = node;
  const fromClass = invocant.kind === 'word' ? evaluateClassMethod(flow, node, invocant.name) : undefined;
  if (fromClass) return fromClass;
  const value = evaluate(flow, invocant);
  const known =
    evaluateHandleMethod(flow, node, value) ??
    (value.rare?.object === 'Path::Tiny' ? evaluatePathMethod(flow, node, value) : undefined);
  if (known) return known;
  if (node.dynamicName) evaluate(flow, node.dynamicName);
  if (
    (name === 'add' || name === 'addfile') &&
    [...flow.names.modules].some((module) => module.startsWith('Digest::'))
  ) {
    return perform(flow, node, name === 'add' ? 'digest' : 'digestFile', 'method', args);
  }
  if (value.handle ?? value.rare) letEscape(flow, value, invocant);
  callUnknown(flow, args);
  // A method may change the fields of its object.
  const symbol =
    invocant.kind === 'variable' && !value.handle && !value.rare?.object ? symbolOf(flow, invocant) : undefined;
  if (symbol && !flow.analysis.aliases.includes(symbol)) flow.refine(symbol, derived(value));
  return isCgi(flow) && REQUEST_READERS.test(name) ? unknown({ outside: node }) : unknown();
}

function evaluateClassMethod(flow: Flow, node: MethodCall, className: string): Value | undefined {
  const { name, args } = node;
  if (!className.includes('::') && !HANDLE_CLASSES.has(className)) return undefined;
  const full = `${HANDLE_CLASSES.has(className) ? 'IO::File' : className}::${name}`;
  if (full === 'IO::File::new' && args.length === 0) return unknown({ rare: { object: 'IO::File' } });
  return (
    evaluatePathFunction(flow, node, full, args) ??
    (FUNCTIONS.has(full) || /^Path::Tiny::temp/.test(full) ? perform(flow, node, full, 'method', args) : undefined)
  );
}

function evaluateHandleMethod(flow: Flow, node: MethodCall, value: Value): Value | undefined {
  const { invocant, name, args } = node;
  const object = value.rare?.object;
  if (object === 'File::Temp' && (name === 'filename' || name === 'dirname')) {
    perform(flow, node, `File::Temp::${name}`, 'method', args);
    return stringified(value).withRare({ temporaryOwner: symbolOf(flow, invocant) });
  }
  if (name === 'open' && object === 'IO::File')
    return perform(flow, node, 'IO::File::open', 'method', args, { node: invocant, value });
  const builtin = HANDLE_METHODS.get(name);
  if (!builtin) return undefined;
  const isStandard = invocant.kind === 'word' && STANDARD_HANDLES.has(invocant.name);
  const isParameter = value.rare?.parameter !== undefined;
  const isHandle =
    isStandard ||
    (value.handle?.openings.length ?? 0) > 0 ||
    (/^getlines?$/.test(name) && args.length === 0 && isParameter);
  if (!isHandle && !isParameter) return undefined;
  // An argument with a `close` method may be any object: the effect is noted for the caller, who knows, but not reported.
  const { isRehearsal } = flow;
  const values = isHandle ? undefined : args.map((argument) => evaluate(flow, argument));
  flow.isRehearsal ||= !isHandle;
  const result = perform(flow, node, builtin, 'method', values ? [] : args, { node: invocant, value });
  flow.isRehearsal = isRehearsal;
  return isHandle ? result : unknown();
}

function evaluatePathMethod(flow: Flow, node: MethodCall, path: Value): Value | undefined {
  const { name, args, invocant } = node;
  if (name === 'child') return pathObject(joinPath([path, ...args.map((argument) => evaluate(flow, argument))]));
  if (name === 'stringify' || name === 'canonpath') return stringified(path);
  const base = name === 'mkpath' ? 'mkdir' : name.replace(/_(?:utf8|raw)$/, '');
  if (!FUNCTIONS.has(`Path::Tiny::${base}`)) return undefined;
  return perform(flow, node, `Path::Tiny::${base}`, 'method', args, { node: invocant, value: path });
}
