// What a method call does, given the values of its invocant and its arguments.
import { FUNCTIONS, HANDLE_METHODS } from '../../reference/functions';
import { STANDARD_HANDLES } from '../../reference/variables';
import type { MethodCall } from '../../syntax/tree';
import { stringified } from '../facts/concatenate';
import { forget } from '../facts/derive';
import { handleState } from '../facts/handle';
import { objectClass } from '../facts/objectClass';
import { temporaryOwner } from '../facts/temporaryName';
import { unknown, type Value } from '../facts/value';
import { isSelf } from '../names/units';
import type { Flow } from './flow';
import { resultOfUnknown } from './functions';
import { perform } from './io';
import { applyPathFunction, joinPath, pathObject } from './pathFunctions';
import { letEscape, symbolOf } from './places';
import { callSub } from './subCalls';
import { callUnknown } from './unknownCode';

const HANDLE_CLASSES = new Set(['IO::File', 'FileHandle']);

export function applyMethod(flow: Flow, node: MethodCall, object: Value, values: readonly Value[]): Value {
  const { invocant, name, args } = node;
  if (name === 'input_record_separator' && values[0] && (invocant.kind === 'word' || object.get(handleState))) {
    flow.write(flow.special.separator, values[0].copy({ source: node }));
    return perform(flow, node, 'IO::Handle::input_record_separator', 'method', args, values);
  }
  const known =
    (invocant.kind === 'word' ? applyClassMethod(flow, node, invocant.name, values) : undefined) ??
    applyHandleMethod(flow, node, object, values) ??
    (object.get(objectClass) === 'Path::Tiny' ? applyPathMethod(flow, node, object, values) : undefined);
  if (known) return known;
  if ((name === 'add' || name === 'addfile') && [...flow.names.modules].some((it) => it.startsWith('Digest::')))
    return perform(flow, node, name === 'add' ? 'digest' : 'digestFile', 'method', args, values);
  const own = isSelf(invocant) && name ? flow.names.qualify(name, node.start) : undefined;
  const result =
    own && flow.provider.touchesFiles(own)
      ? callSub(flow, node, own, [invocant, ...args], [object, ...values])
      : undefined;
  letEscape(flow, object, invocant);
  if (!result) callUnknown(flow, node, args, values);
  // A method may change the fields of its object.
  const isPlain = invocant.kind === 'variable' && !object.get(handleState) && !object.get(objectClass);
  if (isPlain) flow.refine(flow.names.symbols.of(invocant), forget(object));
  return result ?? resultOfUnknown(flow, node, name);
}

function applyClassMethod(
  flow: Flow,
  node: MethodCall,
  className: string,
  values: readonly Value[],
): Value | undefined {
  const { name, args } = node;
  if (!className.includes('::') && !HANDLE_CLASSES.has(className)) return undefined;
  const full = `${HANDLE_CLASSES.has(className) ? 'IO::File' : className}::${name}`;
  if (full === 'IO::File::new' && args.length === 0) return unknown().set(objectClass, 'IO::File');
  const isKnown = FUNCTIONS.has(full) || full.startsWith('Path::Tiny::temp');
  return (
    applyPathFunction(flow, node, full, args, values) ??
    (isKnown ? perform(flow, node, full, 'method', args, values) : undefined)
  );
}

function applyHandleMethod(flow: Flow, node: MethodCall, value: Value, values: readonly Value[]): Value | undefined {
  const { invocant, name, args } = node;
  const object = value.get(objectClass);
  if (object === 'File::Temp' && (name === 'filename' || name === 'dirname')) {
    perform(flow, node, `File::Temp::${name}`, 'method', args, values);
    return stringified(value).with(temporaryOwner, symbolOf(flow, invocant));
  }
  if (name === 'open' && object === 'IO::File')
    return perform(flow, node, 'IO::File::open', 'method', args, values, { node: invocant, value });
  const builtin = HANDLE_METHODS.get(name);
  if (!builtin) return undefined;
  const subject = { node: invocant, value };
  const isParameter = flow.useOf(value) !== undefined;
  const isHandle =
    (invocant.kind === 'word' && STANDARD_HANDLES.has(invocant.name)) ||
    (value.get(handleState)?.openings.length ?? 0) > 0 ||
    (/^getlines?$/.test(name) && args.length === 0 && isParameter);
  if (isHandle) return perform(flow, node, builtin, 'method', args, values, subject);
  if (!isParameter) return undefined;
  // An argument with a `close` method may be any object: the effect is noted for the caller, who knows, but not reported.
  const { isRehearsal } = flow;
  flow.isRehearsal = true;
  perform(flow, node, builtin, 'method', [], [], subject);
  flow.isRehearsal = isRehearsal;
  return unknown();
}

function applyPathMethod(flow: Flow, node: MethodCall, path: Value, values: readonly Value[]): Value | undefined {
  const { name, args, invocant } = node;
  if (name === 'child') return pathObject(joinPath([path, ...values]));
  if (name === 'stringify' || name === 'canonpath') return stringified(path);
  const full = `Path::Tiny::${name === 'mkpath' ? 'mkdir' : name.replace(/_(?:utf8|raw)$/, '')}`;
  if (!FUNCTIONS.has(full)) return undefined;
  return perform(flow, node, full, 'method', args, values, { node: invocant, value: path });
}
