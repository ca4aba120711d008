// Which calls stand where, and which come before which.
import { memoize } from '../../common/collections';
import { closestInSub, statementOf, subAround } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Node, Span } from '../../syntax/tree';
import { contains, literalText, unwrap } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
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

/** Whether the statement of one node has always run when another is reached. */
export function comesBefore(first: Node, second: Node): boolean {
  const statement = statementOf(first);
  const guard = closestInSub(
    first,
    (it) => it.kind === 'branch' && it.condition.start <= first.start && first.end <= it.condition.end,
  );
  const isGuarded =
    guard?.kind === 'branch' && !guard.isNegated && contains(guard.body, second) && unwrap(guard.condition) === first;
  const isUnconditional = statement.kind === 'statement' ? statement.start === first.start : guard !== undefined;
  return (
    subAround(first) === subAround(second) &&
    (isGuarded || (isUnconditional && statement.end <= second.start && contains(statement.parent, second)))
  );
}

/** Where the labels stand that a `goto` names. The tree keeps only those of loops. */
const gotoTargets = memoize((model: Model): number[] => {
  const jumps = model.text.includes('goto') ? nodesOf(model, 'call').filter(({ name }) => name === 'goto') : [];
  const labels = new Set(jumps.map(({ args }) => literalText(args[0])));
  const found = labels.size > 0 ? model.code(model.tree.root).matchAll(/\b(\w+)[ \t]*:(?!:)/g) : [];
  return [...found].flatMap(({ 1: label, index }) => (labels.has(label) ? model.tree.root.start + index : []));
});

/** Whether a `goto`, which no walk follows, can reach a node without passing an earlier one. */
export function mayBeSkipped(model: Model, earlier: Node, node: Node): boolean {
  const targets = gotoTargets(model);
  return (targets[countWhile(targets, (offset) => offset < earlier.start)] ?? Infinity) < node.start;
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
