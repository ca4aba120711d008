import { rowByName } from '../reference/functions';
import { countWhile } from './sorted';
import type { Assignment, Block, Call, Expression, Foreach, Node, Span, Statement, Sub, While } from './tree';
import { closest, outermost } from './walk';

/** The name of a call; the whole of anything else. */
export function headOf(node: Node): Span {
  if (node.kind === 'call') return { start: node.start, end: node.nameEnd };
  if (node.kind === 'fileTest') return { start: node.start, end: node.start + 2 };
  return node.kind === 'method' && node.nameStart > node.start
    ? { start: node.start, end: node.nameStart + node.name.length }
    : node;
}

/** From the start of a call to the end of one of its arguments. */
export function upTo(call: Node, argument: Span): Span {
  return { start: call.start, end: Math.max(argument.end, headOf(call).end) };
}

export type PlacedStatement = Statement & { parent: Block };

/** The statement of a block that a node is part of, with any modifier. */
export function statementOf(node: Node): PlacedStatement {
  let statement = node;
  while (statement.parent && statement.parent.kind !== 'block') statement = statement.parent;
  return statement as PlacedStatement;
}

export function hasModifier(statement: Node): boolean {
  if (statement.kind === 'if') return statement.branches[0].body.kind !== 'block';
  return (statement.kind === 'while' || statement.kind === 'foreach') && statement.body.kind !== 'block';
}

/** Whether an expression is all of a statement that has no modifier. */
export function isWholeStatement(node: Node): boolean {
  const { parent } = outermost(node);
  return parent?.kind === 'statement' && parent.parent?.kind === 'block';
}

/** The statement that is some steps after this one in its block. */
export function neighbour(statement: PlacedStatement, steps: number): Statement | undefined {
  const { statements } = statement.parent;
  return statements[countWhile(statements, ({ start }) => start < statement.start) + steps];
}

export function subAround(node: Node): Sub | undefined {
  return closest(node, (ancestor) => ancestor.kind === 'sub') as Sub | undefined;
}

/** The nearest ancestor in the same sub that passes a test. */
export function closestInSub(node: Node, test: (ancestor: Node) => boolean): Node | undefined {
  const found = closest(node, (ancestor) => ancestor.kind === 'sub' || test(ancestor));
  return found?.kind === 'sub' ? undefined : found;
}

/** The loop that runs a node again and again. The list of a `for` runs once. */
export function loopAround(node: Node): While | Foreach | undefined {
  return closestInSub(
    node,
    (it) => it.kind === 'while' || (it.kind === 'foreach' && (node.start < it.list.start || node.start >= it.list.end)),
  ) as While | Foreach | undefined;
}

/** The plain assignment whose value this is. */
export function assignmentOf(node: Node): Assignment | undefined {
  const whole = outermost(node);
  const { parent } = whole;
  return parent?.kind === 'assignment' && parent.operator === '=' && parent.value === whole ? parent : undefined;
}

/** What an assignment sets, without its `my`. */
export function targetOf({ target }: Assignment): Expression {
  return target.kind === 'declaration' ? target.target : target;
}

export function isCallOf(node: Node | undefined, ...names: string[]): node is Call {
  return node?.kind === 'call' && names.includes(node.name);
}

/** The `if` branch or the `while` whose condition a node is part of. */
export function conditionAround(node: Node): Extract<Node, { kind: 'branch' | 'while' }> | undefined {
  let part = node;
  while (part.parent && /^(?:list|logical|unary|assignment|call)$/.test(part.parent.kind)) part = part.parent;
  const { parent } = part;
  return (parent?.kind === 'while' || parent?.kind === 'branch') && parent.condition === part ? parent : undefined;
}

/** `die`, `warn` and their kin. */
export function isComplaint(node: Node): node is Call {
  return node.kind === 'call' && rowByName(node.name)?.does === 'complain';
}

export const isFatal = (node: Node | undefined): boolean =>
  node?.kind === 'call' && rowByName(node.name)?.stops === 'dies';

export function endsBlock(statement: Node): boolean {
  const { parent } = statement;
  return parent?.kind === 'block' && parent.statements[parent.statements.length - 1] === statement;
}
