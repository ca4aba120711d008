import type { Binary, Block, Expression } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import type { Flow } from '../effects/flow';
import { excludeDots, learn } from '../effects/tests';
import { join } from '../facts/join';
import { BOTH_DOTS } from '../facts/listing';
import { Junction, type State } from '../facts/state';
import { numeric, scalar, unknown, type Value } from '../facts/value';
import { runBlock } from './control';
import { evaluate } from './evaluate';

/** The states after a condition, for each way that it can come out. */
export interface Fork {
  whenTrue: State;
  whenFalse: State;
  value: Value;
}

export function branch(flow: Flow, condition: Expression): Fork {
  const node = unwrap(condition);
  if (node.kind === 'logical') return branchOnLogical(flow, node);
  if (node.kind === 'unary' && (node.operator === '!' || node.operator === 'not')) {
    const { whenTrue, whenFalse } = branch(flow, node.operand);
    return { whenTrue: whenFalse, whenFalse: whenTrue, value: numeric() };
  }
  const value = evaluate(flow, node);
  const after = flow.state;
  learn(flow, node, true);
  const whenTrue = flow.state;
  flow.state = after;
  learn(flow, node, false);
  return { whenTrue, whenFalse: flow.state, value };
}

export function branchOnBlock(flow: Flow, block: Block): Fork {
  const last = block.statements.at(-1);
  if (last?.kind !== 'statement') {
    const value = runBlock(flow, block);
    excludeDots(flow, flow.read(flow.special.topic), BOTH_DOTS);
    return { whenTrue: flow.state, whenFalse: flow.state, value };
  }
  const mark = flow.localized.length;
  runBlock(flow, { ...block, statements: block.statements.slice(0, -1) });
  const fork = branch(flow, last.expression);
  flow.restoreLocals(mark);
  return fork;
}

function branchOnLogical(flow: Flow, node: Binary): Fork {
  const isAnd = node.operator === 'and' || node.operator === '&&';
  const cutShort = new Junction();
  let value: Value | undefined;
  for (const operand of node.operands) {
    const fork = branch(flow, operand);
    const isLast = operand === node.operands[node.operands.length - 1];
    const decides = isAnd ? fork.whenFalse : fork.whenTrue;
    if (decides.isReachable && (isLast || !isAnd)) {
      const own = isLast ? fork.value : scalar(fork.value);
      value = value ? join(value, own) : own;
    }
    cutShort.add(decides);
    flow.state = isAnd ? fork.whenTrue : fork.whenFalse;
  }
  const ranThrough = flow.state;
  const decided = cutShort.meet(ranThrough.unreachable());
  value ??= unknown();
  return isAnd
    ? { whenTrue: ranThrough, whenFalse: decided, value }
    : { whenTrue: decided, whenFalse: ranThrough, value };
}
