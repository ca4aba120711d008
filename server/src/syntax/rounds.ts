import { memoize } from '../common/collections';
import { isListTarget } from './context';
import type { Node, Tree } from './tree';
import { unwrap } from './walk';

/** Whether the code in a loop is meant to run more than once. `for ($text)` only sets `$_`, and `while (0)` only groups. */
export function isMeantToRepeat(tree: Tree, loop: Node): boolean {
  if (mayEndEarlier(tree, loop)) return false;
  if (loop.kind === 'while') {
    const condition = loop.condition && unwrap(loop.condition);
    return condition?.kind !== 'number' || (condition.value === 0) === loop.isNegated;
  }
  const list = loop.kind === 'foreach' ? unwrap(loop.list) : undefined;
  return !list || isListTarget(list) || !/^(?:string|variable|dereference|subscript)$/.test(list.kind);
}

/** A block that lacks its `}` takes all the rest, so the loops in it may seem to hold code that is meant to follow them. */
const mayEndEarlier = (tree: Tree, node: Node): boolean => (firstUnclosedBrace(tree)?.start ?? node.end) < node.end;

const firstUnclosedBrace = memoize(({ text, unparsed }: Tree) =>
  unparsed.find(({ start, end }) => end === start + 1 && text[start] === '{'),
);
