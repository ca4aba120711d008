import { cached } from '../../common/collections';
import { BUILTINS } from '../../syntax/keywords';
import { endsBlock } from '../../syntax/position';
import type { Block, Body, Call, Expression, If, Statement } from '../../syntax/tree';
import { literalText } from '../../syntax/walk';
import { enterContext, NO_CONTEXT } from '../effects/context';
import type { Flow, JumpTarget } from '../effects/flow';
import { asItLeaves, withoutClosesIn } from '../effects/holders';
import { mayRunHook } from '../effects/unknownCode';
import { valuesIn } from '../facts/contents';
import { forget } from '../facts/derive';
import { join } from '../facts/join';
import { Junction, meet } from '../facts/state';
import { temporaryName } from '../facts/temporaryName';
import { nothing, unknown, type Value } from '../facts/value';
import { branch } from './conditions';
import { evaluate, evaluateList } from './evaluate';
import { enterLoopBody, reachLabel } from './labels';
import { runForeach, runWhile } from './loops';

/** Runs a block, and gives the value of its last statement. */
export function runBlock(flow: Flow, block: Block): Value {
  const mark = flow.localized.length;
  let last: Value | undefined;
  for (const statement of block.statements) last = run(flow, statement);
  flow.restoreLocals(mark);
  if (flow.names.loadsOtherFiles && block.parent && block.statements.some(mayKeepObject)) mayRunHook(flow);
  return last ?? nothing();
}

/** `my $guard = make()`: the end of the block may run a destructor. */
function mayKeepObject(statement: Statement): boolean {
  const node = statement.kind === 'statement' ? statement.expression : undefined;
  if (node?.kind !== 'assignment' || node.target.kind !== 'declaration') return false;
  const { value } = node;
  return value.kind === 'method' || (value.kind === 'call' && (value.name === 'bless' || !BUILTINS.has(value.name)));
}

export function runBody(flow: Flow, body: Body): Value {
  return body.kind === 'block' ? runBlock(flow, body) : evaluate(flow, body.expression);
}

function run(flow: Flow, statement: Statement): Value | undefined {
  if (flow.names.gotos.length > 0 && 'label' in statement && statement.label)
    reachLabel(flow, statement, statement.label);
  switch (statement.kind) {
    case 'statement':
      return evaluate(flow, statement.expression);
    case 'if':
      return runIf(flow, statement);
    case 'while':
      runWhile(flow, statement);
      break;
    case 'foreach':
      runForeach(flow, statement);
      break;
    case 'bareBlock':
      enterLoopBody(flow, statement.body);
      if (statement.phase === 'END' && !flow.sub) flow.endBlocks.add(statement.body);
      else if (statement.phase === 'END' || statement.phase === 'defer') runDeferred(flow, statement.body);
      else return runLeavable(flow, 'loop', statement.label, statement.body);
      break;
    case 'package':
      if (statement.body) runBlock(flow, statement.body);
      break;
    case 'use':
      if (statement.args) evaluate(flow, statement.args);
      break;
    case 'detachedOr':
      runOptionally(flow, statement.expression);
      break;
    case 'unparsed':
      for (const symbol of flow.names.mentions.get(statement.skipped) ?? []) {
        flow.write(symbol, forget(flow.read(symbol)));
      }
      if (statement.body) runOptionally(flow, statement.body);
      break;
    default:
  }
  return unknown();
}

export function runOptionally(flow: Flow, code: Block | Expression): void {
  const before = flow.state;
  if (code.kind === 'block') runBlock(flow, code);
  else evaluate(flow, code);
  flow.state = meet(before, flow.state);
}

/** Runs a block whose time is not now, and so starts from nothing known and changes nothing here. */
export function runDeferred(flow: Flow, block: Block, context = NO_CONTEXT): void {
  const { state } = flow;
  flow.state = flow.emptyState;
  enterContext(flow, context);
  runBlock(flow, block);
  flow.state = state;
}

function runIf(flow: Flow, statement: If): Value {
  const after = new Junction();
  // Only the last statement of a block has a value that anyone sees.
  const results: Value[] | undefined = endsBlock(statement) ? [] : undefined;
  const runArm = (body: Body): void => {
    const value = runBody(flow, body);
    if (flow.state.isReachable) results?.push(value);
  };
  for (const { condition, isNegated, body } of statement.branches) {
    const { whenTrue, whenFalse } = branch(flow, condition);
    flow.state = isNegated ? whenFalse : whenTrue;
    runArm(body);
    after.add(flow.state);
    flow.state = isNegated ? whenTrue : whenFalse;
  }
  if (statement.otherwise) runArm(statement.otherwise);
  flow.state = after.meet(flow.state);
  return results?.length ? results.reduce(join) : unknown();
}

function runLeavable(flow: Flow, kind: JumpTarget['kind'], label: string | undefined, block: Block): Value {
  const after = new Junction();
  flow.jumpTargets.push({ kind, label, next: after, last: after });
  const result = runBlock(flow, block);
  flow.jumpTargets.pop();
  flow.state = after.meet(flow.state);
  return result;
}

/** Runs the block of an `eval` or a `try`, which may be left at any point. */
export function runGuarded(flow: Flow, body: Block): Value {
  const before = flow.state;
  const value = runLeavable(flow, 'eval', undefined, body);
  flow.state = meet(before, flow.state);
  for (const { slot, value: after } of flow.state.changesSince(before)) {
    const cutOff = after?.known && withoutClosesIn(body, after);
    if (cutOff && cutOff !== after) flow.state = flow.state.set(slot, cutOff);
  }
  return value;
}

export function jump(flow: Flow, call: Call): void {
  const [argument] = call.args;
  const label = literalText(argument);
  if (argument && label === undefined) evaluate(flow, argument);
  if (call.name === 'goto') {
    if (label !== undefined) cached(flow.labels, label, () => new Junction()).add(flow.state);
    // It may lead out of the sub, so nothing may be concluded about how that ends.
    flow.hasOpaqueArguments = true;
    leave(flow, call, unknown());
    return;
  }
  const target = flow.jumpTargets.findLast((it) => it.kind === 'loop' && (label === undefined || it.label === label));
  if (target) (call.name === 'last' ? target.last : target.next).add(flow.state);
  else flow.exits.add(flow.state);
  flow.stop();
}

export function runReturn(flow: Flow, call: Call): void {
  leave(flow, call, evaluateList(flow, call.args));
}

/** Leaves the current sub with a value. */
export function leave(flow: Flow, node: Expression | Statement | Block, value: Value): void {
  if (flow.state.isReachable && !flow.isRehearsal) {
    const given = asItLeaves(flow, value);
    flow.result = flow.result ? join(flow.result, given) : given;
    const parts = value.known ? [value, ...valuesIn(value)] : [];
    const name = parts.find((it) => it.get(temporaryName));
    if (flow.sub && name) flow.found.keptNames.push({ node, value: name, sub: flow.sub, how: 'returned' });
  }
  flow.exits.add(flow.state);
  flow.raise();
}
