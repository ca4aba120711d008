import { HANDLE_METHODS } from '../../reference/functions';
import type { Row } from '../../reference/row';
import { STANDARD_HANDLES } from '../../reference/variables';
import type { MethodCall } from '../../syntax/tree';
import { forget } from '../facts/derive';
import { handleState } from '../facts/handle';
import { objectClass } from '../facts/objectClass';
import { Value, unknown } from '../facts/value';
import { looseRowOf, methodRowOf } from '../names/rows';
import { isSelf } from '../names/units';
import { Flow } from './flow';
import { perform } from './io';
import { letEscape } from './places';
import { callSub } from './subCalls';
import { callUnknown } from './unknownCode';

// What a method call does, given the values of its invocant and its arguments.

export function applyMethod(flow: Flow, node: MethodCall, object: Value, values: readonly Value[]): Value {
  const { invocant, name, args } = node;
  const subject = { node: invocant, value: object };
  const row = rowFor(flow, node, object);
  if (row?.does === 'setSeparator' && values[0]) flow.write(flow.special.separator, values[0].copy({ source: node }));
  if (row) return perform(flow, node, row, 'method', args, values, row.self ? subject : undefined);
  const ofHandle = flow.useOf(object) && HANDLE_METHODS.get(name);
  if (ofHandle) {
    const { isRehearsal } = flow;
    flow.isRehearsal = true;
    perform(flow, node, ofHandle, 'method', [], [], subject);
    flow.isRehearsal = isRehearsal;
    return unknown();
  }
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
  return result ?? unknown();
}

function rowFor(flow: Flow, { invocant, name, args }: MethodCall, object: Value): Row | undefined {
  const isWord = invocant.kind === 'word';
  const className = object.get(objectClass);
  const known = methodRowOf(flow.names, className ?? (isWord ? invocant.name : undefined), name);
  if (known) return known.self && !className && known.does !== 'setSeparator' ? undefined : known;
  const ofHandle = HANDLE_METHODS.get(name);
  const isHandle = (isWord && STANDARD_HANDLES.has(invocant.name)) || Boolean(object.get(handleState)?.openings.length);
  const isEvident =
    ofHandle?.does === 'setSeparator' ? isWord : ofHandle?.byName && args.length === 0 && flow.useOf(object);
  if (ofHandle && !className && (isHandle || isEvident)) return ofHandle;
  return (className ?? isSelf(invocant)) ? undefined : looseRowOf(flow.names, name);
}
