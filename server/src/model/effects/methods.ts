import { HANDLE_METHODS, parameterAt } from '../../reference/functions';
import { MODULES } from '../../reference/modules';
import type { Row } from '../../reference/row';
import { STANDARD_HANDLES } from '../../reference/variables';
import type { MethodCall } from '../../syntax/tree';
import { forget } from '../facts/derive';
import { handleState } from '../facts/handle';
import { argumentFor } from '../facts/ioCall';
import { isPathObject, objectClass } from '../facts/objectClass';
import { code } from '../facts/reference';
import { unknown, Value } from '../facts/value';
import { isCommonMethod, writtenClassOf } from '../names/classes';
import { looseRowOf, methodRowOf, ROW_NAMES } from '../names/rows';
import { isSelf, type Callee } from '../names/units';
import type { ExternalSummary } from './externalSubs';
import { Flow } from './flow';
import { describeHandle } from './handles';
import { letEscape } from './holders';
import { newCall, perform, type Operand } from './io';
import { store } from './places';
import { noteStep } from './steps';
import { callSub } from './subCalls';
import { callUnknown } from './unknownCode';

// What a method call does, given the values of its invocant and its arguments.

export function applyMethod(flow: Flow, node: MethodCall, object: Value, values: readonly Value[]): Value {
  const { invocant, name, args } = node;
  const subject = { node: invocant, value: object };
  const given = args.map((it, i) => ({ node: it, value: values[i] ?? unknown() }));
  const closure = name === '' && !node.dynamicName ? object.get(code) : undefined;
  if (closure) return callSub(flow, node, closure as Callee | ExternalSummary, given);
  const row = rowFor(flow, node, object);
  if (row?.does === 'setSeparator' && values[0]) flow.write(flow.special.separator, values[0].copy({ source: node }));
  if (row) return perform(flow, node, row, 'method', args, values, row.self ? subject : undefined);
  const className = classOf(flow, node, object);
  const known = className === undefined ? undefined : methodOf(flow, `${className}::${name}`);
  const guessed = known ? undefined : guessMethod(flow, name, className);
  const ofHandle = (known ?? guessed ?? !flow.inputOf(object)) ? undefined : HANDLE_METHODS.get(name);
  if (ofHandle) return performTentatively(flow, node, ofHandle, subject, given);
  const callee = known ?? guessed;
  const result = callee ? callSub(flow, node, callee, [subject, ...given]) : unknown();
  if (!known) callUnknownMethod(flow, node, subject, values);
  // A constructor makes an object of the class that it is called on.
  const isNew =
    invocant.kind === 'word' && className !== undefined && name === 'new' && (!callee || result.get(objectClass));
  return isNew ? result.with(objectClass, className) : result;
}

function classOf(flow: Flow, { invocant }: MethodCall, object: Value): string | undefined {
  const path = flow.inputOf(object)?.path;
  const own = flow.names.regionAt(invocant.start).packageName;
  const isFirstArgument =
    path?.kind === 'argument' && path.position === 0 && own !== 'main' && invocant.kind !== 'variable';
  return (
    object.get(objectClass) ??
    (isFirstArgument ? own : object.get(handleState) ? undefined : writtenClassOf(flow.names, invocant))
  );
}

function methodOf({ provider, external }: Flow, name: string): Callee | ExternalSummary | undefined {
  return provider.followingOf(name) ? name : external.subs.get(name);
}

/** The method that is meant if only one class has that name, and the class of the object is not known to be another. */
function guessMethod(flow: Flow, name: string, className: string | undefined): Callee | ExternalSummary | undefined {
  if (isCommonMethod(name) || MODULES.has(className ?? '')) return undefined;
  const [own, other] = [flow.provider.onlyMethodNamed(name), flow.external.subs.get(`->${name}`)];
  // A method often hands on to one of the same name in another class.
  if (own === undefined) return other;
  return (other ?? flow.names.subs.get(own)?.sub === flow.sub) ? undefined : methodOf(flow, own);
}

/** An input with a `close` method may be any object. The call is noted for the caller, who knows. */
function performTentatively(flow: Flow, node: MethodCall, row: Row, subject: Operand, given: Operand[]): Value {
  const call = newCall(flow, node, row, 'method');
  describeHandle(flow, call, subject);
  call.access = row.does === 'read' || row.does === 'write' ? row.does : undefined;
  call.args = given.map((it, i) => ({ ...it, parameter: parameterAt(row.parameters, i) }));
  noteStep(flow, call, true);
  for (const it of given) letEscape(flow, it.value, it.node);
  const buffer = argumentFor(call, 'BUFFER');
  if (buffer) store(flow, buffer.node, unknown());
  return unknown();
}

function callUnknownMethod(
  flow: Flow,
  node: MethodCall,
  { node: invocant, value }: Operand,
  values: readonly Value[],
): void {
  letEscape(flow, value, invocant);
  callUnknown(flow, node, node.args, values);
  // A method may change the fields of its object.
  if (invocant.kind === 'variable' && !value.get(handleState) && !isPathObject(value))
    flow.refine(flow.names.symbols.of(invocant), forget(value).set(objectClass, value.get(objectClass)));
}

function rowFor(flow: Flow, { invocant, name, args }: MethodCall, object: Value): Row | undefined {
  if (flow.names.userRows.size === 0 && !ROW_NAMES.has(name)) return undefined;
  const isWord = invocant.kind === 'word';
  const className = object.get(objectClass);
  const known = methodRowOf(flow.names, className ?? (isWord ? invocant.name : undefined), name);
  if (known) return known.self && !className && known.does !== 'setSeparator' ? undefined : known;
  const ofHandle = HANDLE_METHODS.get(name);
  const isHandle = (isWord && STANDARD_HANDLES.has(invocant.name)) || Boolean(object.get(handleState)?.openings.length);
  const isEvident =
    ofHandle?.does === 'setSeparator' ? isWord : ofHandle?.byName && args.length === 0 && flow.inputOf(object);
  if (ofHandle && !className && !isSelf(invocant) && (isHandle || isEvident)) return ofHandle;
  return (className ?? flow.provider.onlyMethodNamed(name)) ? undefined : looseRowOf(flow.names, name);
}
