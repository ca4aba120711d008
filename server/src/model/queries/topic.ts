import { memoize } from '../../common/collections';
import { closestInSub, isCallOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside, forEachChild, unwrap } from '../../syntax/walk';
import { Model } from '../model';

// Questions about `$_`.

const READS_TOPIC = new Set('chomp chop print say printf length lc uc unlink stat lstat defined'.split(' '));

export function isTopic(node: Node): boolean {
  return node.kind === 'variable' && node.sigil === '$' && node.name === '_';
}

/** The list of a `for`, `map` or `grep` that puts each item in `$_`. */
export function topicListOf(node: Node): Node[] | undefined {
  if (node.kind === 'foreach') return node.variable && !isTopic(node.variable) ? undefined : [node.list];
  return isCallOf(node, 'map', 'grep') ? node.args.slice(node.indirect ? 0 : 1) : undefined;
}

/** The construct whose current item is in `$_` at a node. */
export function topicLoopAround(node: Node): Node | undefined {
  return closestInSub(
    node,
    (it) => topicListOf(it)?.every((item) => node.start < item.start || node.start >= item.end) ?? false,
  );
}

/** Whether some code, from an offset on, reads `$_` before it sets it. */
export function readsTopic(code: Node, from = 0): boolean {
  let verdict: boolean | undefined;
  const visit = (node: Node): void => {
    if (verdict !== undefined || node.end <= from || node.kind === 'sub') return;
    const ownList = node === code ? undefined : topicListOf(node);
    if (ownList) ownList.forEach(visit);
    else if (node.start >= from && setsTopic(node)) verdict = false;
    else if (node.start >= from && usesTopic(node)) verdict = true;
    else forEachChild(node, visit);
  };
  visit(code);
  return verdict ?? false;
}

/** The places in a loop that use its `$_`, by name or by default. */
export const topicUsesIn = memoize((loop: Node): Node[] => {
  const uses: Node[] = [];
  const visit = (node: Node): void => {
    const ownList = node === loop ? undefined : topicListOf(node);
    if (usesTopic(node)) uses.push(node);
    if (ownList) ownList.forEach(visit);
    else if (node.kind !== 'sub') forEachChild(node, visit);
  };
  visit(loop);
  return uses;
});

/** Whether some code of the file uses a `$_` that no loop around it has set, or keeps a reference to one. */
export const sharesTopic = memoize(({ tree }: Model): boolean => {
  const setsOwn = (it: Node): boolean => it.kind === 'while' && setsTopic(it);
  const isLoose = (it: Node): boolean =>
    (usesTopic(it) && !topicLoopAround(it) && !closestInSub(it, setsOwn)) ||
    (it.kind === 'unary' && it.operator === '\\' && isTopic(it.operand));
  return findInside(tree.root, isLoose) !== undefined;
});

export function setsTopic(node: Node): boolean {
  if (node.kind === 'while') return node.condition !== undefined && unwrap(node.condition).kind === 'readline';
  if (node.kind === 'declaration') return isTopic(unwrap(node.target));
  return node.kind === 'assignment' && node.operator === '=' && isTopic(node.target);
}

function usesTopic(node: Node): boolean {
  switch (node.kind) {
    case 'pattern':
      return node.operator !== 'qr' && !isOperandOfMatch(node);
    case 'fileTest':
      return !node.operand && node.name !== '-t';
    case 'call':
      return node.name === 'split' ? node.args.length < 2 : READS_TOPIC.has(node.name) && node.args.length === 0;
    default:
      return isTopic(node);
  }
}

function isOperandOfMatch({ parent }: Node): boolean {
  return (parent?.kind === 'binary' && parent.operator.endsWith('~')) || isCallOf(parent, 'split');
}
