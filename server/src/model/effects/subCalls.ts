import { soundsLike } from '../../reference/guesses';
import type { Row } from '../../reference/row';
import { endsBlock } from '../../syntax/position';
import type { Call, Expression, MethodCall, Node, Word } from '../../syntax/tree';
import { readBy } from '../facts/bytes';
import { contents, valuesIn, withoutReferences } from '../facts/contents';
import { derived, forget } from '../facts/derive';
import { encoding } from '../facts/encoding';
import { blurred, handleState, loseSightOf } from '../facts/handle';
import { input, madeFrom, numbersIn } from '../facts/input';
import type { IoCall } from '../facts/ioCall';
import { inPlaceOf, readOfNewline } from '../facts/lineEnd';
import { listedName } from '../facts/listing';
import { referent } from '../facts/reference';
import { instantiator } from '../facts/template';
import { Value, unknown } from '../facts/value';
import type { Callee } from '../names/units';
import { Actuals } from './actuals';
import { asHarmlessAs, byScreens, cleanPlace, cleanVariable } from './cleaning';
import { NO_CONTEXT, contextAt, joinContexts, noteDirectories } from './context';
import { handOn } from './data';
import { summaryAt, type ExternalSummary } from './externalSubs';
import { itemWithFileFacts } from './files';
import { Flow } from './flow';
import { copyHandle, letEscape } from './holders';
import { ARRAY_KEY, SCALAR_KEY } from './inputs';
import { newCall, record, type Operand } from './io';
import { useLineInCallee } from './lineUses';
import { disturb, giveAway, storable, store, symbolOf } from './places';
import { fillReferent, withPart } from './referents';
import { replay } from './replay';
import { screenArgument } from './screening';
import type { Summary } from './summary';
import { followsFailure, mayReopen, passToUnknown, runOtherCodeAt } from './unknownCode';

// Applies what a sub is known to do, at one of its calls.

const SUB: Row = { name: '&', parameters: [] };

/** For a method, the invocant is the first of `given`. A `callee` of another file is its summary. */
export function callSub(
  flow: Flow,
  node: Call | Word | MethodCall,
  callee: Callee | ExternalSummary,
  given: readonly Operand[],
): Value {
  const isOwn = typeof callee === 'string' || 'kind' in callee;
  const known = isOwn ? flow.provider.summaryOf(callee) : summaryAt(flow, node, callee);
  const summary = known?.isAccessor && given.length > 1 ? undefined : known;
  const call = newCall(flow, node, SUB, 'function');
  call.isRecursive = isOwn && flow.names.unitOf(callee)?.sub === flow.sub;
  if (isOwn) noteCallSite(flow, node, callee, summary);
  call.args = given.map(({ node: at, value }) => ({
    node: at,
    value: value.get(listedName) ? itemWithFileFacts(flow, value) : value,
    parameter: undefined,
  }));
  const actuals = summary && new Actuals(flow, node, call.args, summary);
  const screenedInputs = summary && actuals && screenInputs(flow, node, summary, actuals);
  const instantiate = instantiator((number) => screenedInputs?.get(number) ?? actuals?.at(number).value ?? unknown());
  if (summary && actuals) {
    flow.reachesCommands ||= summary.reachesCommands;
    useInputs(flow, call, summary, actuals);
    useShared(flow, summary);
  }
  call.args.forEach((it, i) => {
    if (!actuals || summary.hasOpaqueArguments || i >= actuals.placed || isReachedOtherwise(flow, summary, it))
      passToUnknown(flow, it.node, it.value);
    if (summary?.changesArguments) disturb(flow, it.node);
  });
  if (summary && actuals && !summary.hasOpaqueArguments) {
    replay(flow, call, summary, actuals, instantiate);
    changeInputs(flow, node, summary, actuals, instantiate);
  }
  if (summary && actuals) cleanInputs(flow, node, summary, actuals);
  if (call.inner.length > 0 || call.handed || given.some(({ value }) => value.get(listedName))) record(flow, call);
  if (summary?.runsOtherCode ?? true) runOtherCodeAt(flow, node);
  else if (summary?.reopensHandles && !followsFailure(flow, node)) mayReopen(flow);
  if (!summary || !actuals) return unknown();
  changeShared(flow, node, summary, instantiate);
  // A method that only dies is there to be overridden.
  if (summary.neverReturns && node.kind !== 'method') {
    flow.found.stops.push(node);
    flow.raise();
  }
  const result = summary.result ? resultAt(flow, node, summary.result, actuals, instantiate) : unknown();
  // The read in the sub has no handle of its own, and this call has.
  if (result.get(readBy) && result !== summary.result && call.inner.some(({ access }) => access === 'read'))
    result.set(readBy, node);
  flow.hasListings ||= result.get(listedName) !== undefined;
  return !isOwn && soundsLike(node.name, 'escaping') ? unknown({ isEscaped: true }) : result;
}

/** Whether the sub may change an argument by another way than as its input: through a reference, or by its name. */
function isReachedOtherwise(
  flow: Flow,
  { writes, runsOtherCode, reopensHandles }: Summary,
  { node, value }: Operand,
): boolean {
  const symbol = (value.get(handleState) ?? value.get(contents)) ? symbolOf(flow, node) : undefined;
  const isShared = symbol !== undefined && flow.isExposed(symbol);
  return (
    value.get(referent) !== undefined ||
    (isShared && (writes.has(symbol) || (value.get(handleState) !== undefined && (runsOtherCode || reopensHandles))))
  );
}

function noteCallSite(flow: Flow, node: Node, callee: Callee, summary: Summary | undefined): void {
  if (flow.isRehearsal || !flow.names.unitOf(callee)) return;
  const { callees, calls } = flow.found;
  const context = summary ? contextAt(flow, summary.reads, summary) : NO_CONTEXT;
  const known = callees.get(callee);
  callees.set(callee, {
    position: known?.position ?? calls.length,
    count: (known?.count ?? 0) + Number(node.kind !== 'method'),
    context: known ? joinContexts(known.context, context) : context,
  });
}

function screenInputs(flow: Flow, node: Node, { inputs }: Summary, actuals: Actuals): Map<number, Value> | undefined {
  let found: Map<number, Value> | undefined;
  inputs.forEach(({ screens }, number) => {
    const actual = screens && !actuals.isBlank(number) ? actuals.at(number) : undefined;
    const value = screens && actual && screenArgument(flow, node, actual, screens);
    if (value && value !== actual.value) (found ??= new Map()).set(number, value);
  });
  return found;
}

/** The screens that a sub has for what a reference leads to, or for the aliases in `@_`, are taken to work in place. */
function cleanInputs(flow: Flow, call: Node, { inputs, changesArguments }: Summary, actuals: Actuals): void {
  inputs.forEach(({ screens, path }, number) => {
    if (!screens || actuals.isBlank(number)) return;
    const isReferent = path.kind === 'field' && (path.key === ARRAY_KEY || path.key === SCALAR_KEY);
    const { node, value, isWhole } = actuals.at(isReferent ? path.of : number);
    const cleaning = byScreens(flow, screens, call);
    const isScalar = isWhole && !value.isList;
    const target = value.get(referent);
    if (isScalar && target) cleanVariable(flow, target, cleaning);
    else if (isScalar && (isReferent || value.get(contents))) cleanPlace(flow, node, cleaning);
    else if (changesArguments) for (const part of actuals.partsOf(number)) cleanPlace(flow, part.node, cleaning);
  });
}

function useInputs(flow: Flow, call: IoCall, { inputs }: Summary, actuals: Actuals): void {
  inputs.forEach(({ lineHarm, sink }, number) => {
    if (!(lineHarm ?? sink) || actuals.isBlank(number)) return;
    if (lineHarm) useLineInCallee(flow, call.node, actuals.at(number), lineHarm);
    if (sink) handOn(flow, call, actuals.at(number), sink);
  });
}

function useShared(flow: Flow, { reads }: Summary): void {
  for (const symbol of reads) {
    if (flow.isFromOutside(symbol)) flow.reads.add(symbol);
    const value = flow.state.get(symbol.slot)?.get(handleState) && flow.read(symbol);
    const handle = value?.get(handleState);
    if (!value || !handle) continue;
    // Every sub knows the handle in a variable that is set once.
    if (!flow.provider.isSetOnce(symbol)) loseSightOf(handle.openings);
    flow.refine(symbol, value.with(handleState, blurred(handle)));
  }
}

function changeShared(
  flow: Flow,
  node: Expression,
  { writes, closes, directories }: Summary,
  instantiate: (template: Value) => Value,
): void {
  for (const [symbol, left] of writes) {
    const old = flow.state.get(symbol.slot);
    const value = left ? instantiate(left).copy() : old ? forget(old) : unknown();
    value.isList = symbol.isList;
    flow.write(symbol, inPlaceOf(value, old));
  }
  for (const symbol of closes) {
    const value = flow.read(symbol);
    flow.write(
      symbol,
      value.with(handleState, { openings: [], ...value.get(handleState), closedBy: node, mayBeClosed: true }),
    );
  }
  noteDirectories(flow, directories);
}

function changeInputs(
  flow: Flow,
  call: Expression,
  { inputs }: Summary,
  actuals: Actuals,
  instantiate: (template: Value) => Value,
): void {
  inputs.forEach(({ assigned, fields = [], endsAsDirectory, escapesAt, path }, number) => {
    if (!assigned && !endsAsDirectory && fields.length === 0) return;
    const { node, value, isWhole } = actuals.at(number);
    if (endsAsDirectory) flow.noteFile(value.key, { isDirectory: call });
    if (assigned && isWhole)
      store(
        flow,
        node,
        (assigned.get(handleState) ?? readOfNewline(assigned))
          ? instantiate(assigned)
          : asHarmlessAs(instantiate(assigned))(derived(value)).with(encoding, assigned.get(encoding)),
      );
    if (assigned ?? fields.length === 0) return;
    const target = value.get(referent);
    if (target) {
      if (escapesAt !== undefined || !actuals.isOnlyWayTo(target)) return;
      for (const [key, left] of fields) if (left) fillReferent(flow, target, key, instantiate(left));
      return;
    }
    if (!flow.inputOf(value) && fields.some(([key]) => key === SCALAR_KEY)) flow.runOtherCode();
    let object = escapesAt === undefined || path.kind === 'pairs' ? value : withoutReferences(value);
    for (const [key, left] of fields)
      object = withPart(flow, object, key, left ? storable(flow, asOfObject(call, instantiate(left))) : unknown());
    actuals.set(number, object);
  });
}

/** What a method gives or keeps, which a subclass may do in another way. */
function asOfObject(call: Expression, value: Value): Value {
  const state = call.kind === 'method' ? value.get(handleState) : undefined;
  return state ? value.with(handleState, { ...state, isFromObject: true }) : value;
}

function resultAt(
  flow: Flow,
  call: Expression,
  template: Value,
  actuals: Actuals,
  instantiate: (template: Value) => Value,
): Value {
  const isDropped =
    call.parent?.kind === 'statement' && call.parent.parent?.kind === 'block' && !endsBlock(call.parent);
  if (isDropped) return unknown();
  // The result may be a second holder of what the call was given.
  const held: number[] = [];
  const second = (part: Value): void => {
    for (const number of numbersIn(
      part.get(madeFrom) ?? (part.get(input) === undefined ? 0 : 1 << (part.get(input) ?? 0)),
    )) {
      if (actuals.isBlank(number)) continue;
      const { node, value, isWhole } = actuals.at(number);
      if (part.get(input) === undefined)
        letEscape(flow, value.get(input) === undefined ? value : unknown(), isWhole ? node : undefined);
      else if (value.get(contents)) held.push(number);
      else if (isWhole) copyHandle(flow, value, node);
    }
  };
  [template, ...valuesIn(template)].forEach(second);
  const result = asOfObject(call, instantiate(template));
  for (const number of held) {
    const { node, value, isWhole } = actuals.at(number);
    if (isWhole) giveAway(flow, node, value);
    else actuals.set(number, withoutReferences(value));
  }
  return result;
}
