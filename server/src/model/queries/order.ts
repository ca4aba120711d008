// Which calls stand where, and which run before which. Every question of order is asked of the graph of control flow.
import { memoize } from '../../common/collections';
import { dominates, dominatorsOf, type Dominance } from '../../syntax/dominators';
import { flowGraphOf, search, type FlowGraph, type Point, type Stop } from '../../syntax/flowGraph';
import { assignmentOf, isCallOf, loopAround, statementOf, subAround } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Block, Expression, Foreach, Node, Span, Sub, While } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { rowOf } from '../names/rows';
import { namedSubAround, nodesOf, Reach } from './search';

const inTextOrder = memoize(({ calls }: Model) => calls.toSorted((a, b) => a.node.start - b.node.start));

/** The calls in a span, or the last so many of them. */
export function callsIn(model: Model, { start, end }: Span, limit = Infinity): IoCall[] {
  const calls = inTextOrder(model);
  const to = countWhile(calls, ({ node }) => node.start < end);
  return calls.slice(
    Math.max(
      countWhile(calls, ({ node }) => node.start < start),
      to - limit,
    ),
    to,
  );
}

const MAX_SEARCHED = 1000;

/** The calls in a span; nothing if they are too many to search, and so may do anything. */
export function searchableCallsIn(model: Model, span: Span): IoCall[] | undefined {
  const calls = callsIn(model, span, MAX_SEARCHED);
  return calls.length < MAX_SEARCHED ? calls : undefined;
}

/** Whether a call never returns, by its row or by the summary of its sub. */
export function stopOf(model: Model, call: Node): Stop {
  if (call.kind === 'call' && (call.name === 'exit' || (call.name === 'exec' && call.parent?.kind === 'statement')))
    return 'exits';
  return model.stops.has(call)
    ? 'dies'
    : call.kind === 'method' && model.names.userRows.size === 0
      ? undefined
      : rowOf(model.names, call)?.stops;
}

const graphs = memoize((model: Model) => memoize((body: Block) => flowGraphOf(body, (call) => stopOf(model, call))));
const dominators = memoize(({ entry }: FlowGraph) => dominatorsOf(entry));

export const graphOf = (model: Model, sub: Sub | undefined): FlowGraph => graphs(model)(sub?.body ?? model.tree.root);

/** Where a node is done. For a part of an expression that has no point of its own, it is where the whole is. */
export function endOf({ ends, entry }: FlowGraph, node: Node): Point {
  for (let it: Node | undefined = node; it; it = it.parent) if (ends.has(it)) return ends.get(it) as Point;
  return entry;
}

/** A statement is reached where it starts, and an expression where it is done. */
function dominanceOf(model: Model, node: Node, isDone = false): Dominance | undefined {
  const graph = graphOf(model, subAround(node));
  return dominators(graph).get((isDone ? undefined : graph.starts.get(node)) ?? endOf(graph, node));
}

/** Whether one node has run on every path that reaches another, or that reaches its end. */
export function runsBefore(model: Model, first: Node, second: Node, isDone = false): boolean {
  if (subAround(first) !== subAround(second)) return false;
  const [a, b] = [dominanceOf(model, first, true), dominanceOf(model, second, isDone)];
  return a !== undefined && b !== undefined && (a !== b || isDone) && dominates(a, b);
}

/** Whether a node runs on every path through its statement. */
export function runsWithStatement(model: Model, node: Node): boolean {
  const graph = graphOf(model, subAround(node));
  const statement = statementOf(node);
  const [start, own] = [graph.starts.get(statement), endOf(graph, node)];
  return !search(
    start ? [start] : [],
    'next',
    (it) => it !== own && (it.node === statement ? 'found' : !it.node || contains(statement, it.node)),
  );
}

const MAX_POINTS = 400;

/** Whether one node may run and then another, in the same round of the loops that are around both. */
export function precedes(model: Model, first: Node, second: Node): boolean {
  if (subAround(first) !== subAround(second) || first === second) return false;
  const [a, b] = [dominanceOf(model, first), dominanceOf(model, second)];
  if (!a || !b || dominates(b, a)) return false;
  if (dominates(a, b)) return true;
  let loop = loopAround(first);
  while (loop && !(contains(loop.body, first) && contains(loop.body, second))) loop = loopAround(loop);
  const nextRound = loop && graphOf(model, subAround(first)).starts.get(loop.body);
  const end = Math.max(statementOf(first).end, statementOf(second).end);
  let left = MAX_POINTS;
  const isFound = search([a.point], 'next', (it) =>
    it === b.point ? 'found' : it !== nextRound && (it.node?.start ?? 0) < end && left-- > 0,
  );
  // Where the way is too long to search, the order of the text stands in.
  return isFound || (left < 0 && first.start < second.start);
}

/** Whether a node is reached only where a call has come out true, or false. */
export function isReachedOnlyIf(model: Model, call: Node, isTrue: boolean, node: Node): boolean {
  const graph = graphOf(model, subAround(call));
  const outcome = graph.ends.get(assignmentOf(call) ?? call)?.next.find(({ kind }) => kind === String(isTrue));
  const [a, b] = [
    outcome && dominators(graph).get(outcome),
    subAround(call) === subAround(node) ? dominanceOf(model, node) : undefined,
  ];
  return a !== undefined && b !== undefined && dominates(a, b);
}

/** The same as `runsBefore`, but not where the call is known to have failed. */
export const succeedsBefore = (model: Model, call: Node, node: Node): boolean =>
  runsBefore(model, call, node) && !isReachedOnlyIf(model, call, false, node);

const MAX_GUARDS = 60;

/** The last outcomes of conditions that lie on every path to a node. */
export function guardsOf(model: Model, node: Node): Point[] {
  const guards: Point[] = [];
  for (let it = dominanceOf(model, node)?.guard; it && guards.length < MAX_GUARDS; it = it.parent.guard)
    guards.push(it.point);
  return guards;
}

/** Whether some code always leaves: its sub, its loop or the program. */
export const endsByLeaving = (model: Model, code: Node | undefined): boolean =>
  code !== undefined && graphOf(model, subAround(code)).leaving.has(code);

/** The calls by which a loop can be left before its end. */
export function exitsOf(model: Model, loop: While | Foreach): Expression[] {
  const { jumps } = graphOf(model, subAround(loop));
  const inside = jumps.slice(
    countWhile(jumps, ({ node }) => node.start < loop.body.start),
    countWhile(jumps, ({ node }) => node.start < loop.body.end),
  );
  return inside.flatMap(({ node, target }) =>
    !target || !contains(loop, target) || (target === loop && isCallOf(node, 'last')) ? node : [],
  );
}

const waits = memoize((model: Model) => {
  const mayWait = /\b(?:u?sleep|select|clearerr)\b/.test(model.text);
  const all = mayWait ? [...nodesOf(model, 'call'), ...nodesOf(model, 'method')] : [];
  return new Reach(
    model,
    all.filter(({ name, args }) => /sleep$|^clearerr$/.test(name) || (name === 'select' && args.length > 1)),
  );
});

/** Whether some code waits, as that does which expects a file to grow or to be looked at by others. */
export function mayWait(model: Model, near: Node, span: Span): boolean {
  return waits(model).isFrom(namedSubAround(near), span);
}
