// Whether a use of a line that has something at its end does harm, and where to show it.
import { addTo } from '../../common/collections';
import { contextOf } from '../../syntax/context';
import { assignmentOf, conditionAround, headOf, isCallOf, upTo } from '../../syntax/position';
import type { Node, Span } from '../../syntax/tree';
import type { LineUse } from '../facts/ioCall';
import { ON_A_PATH } from '../facts/lineEnd';
import { Model } from '../model';
import { isOnAnotherPath } from './guards';

const HARMLESS = /^(?:joined|doubled|anchored|expected)$/;

/** For each read, the uses that do harm, the surest first. */
export function harmByRead(model: Model, lineUses: readonly LineUse[]): LineUse[][] {
  // Code that also compares with "yes\n" knows of the newline, and allows for a last line without one.
  const aware = new Set(lineUses.filter(({ harm }) => harm === 'expected').map(({ read }) => read));
  const uses = lineUses.filter((use) => !(aware.has(use.read) && isComparison(use)) && doesHarm(model, use));
  const byRead = new Map<Node, LineUse[]>();
  for (const use of uses.sort((a, b) => a.doubt - b.doubt || a.node.start - b.node.start)) addTo(byRead, use.read, use);
  return [...byRead.values()];
}

const isComparison = ({ harm }: LineUse): boolean => harm === 'text' || harm === 'value' || harm === 'expected';

export function placeOfUse({ harm, node, operand, isInCallee }: LineUse): Span {
  return operand && (isInCallee || harm === 'path' || harm === 'argument') ? upTo(node, operand) : headOf(node);
}

function doesHarm(model: Model, use: LineUse): boolean {
  if (HARMLESS.test(use.harm)) return false;
  if (use.doubt === ON_A_PATH && isOnAnotherPath(model, use.read, use.node)) return false;
  // Lines of one file are rightly searched for among those of another. A word that the user types is not.
  return use.harm === 'search' ? isTyped(model, use.read) && !conditionAround(use.read) : !testsForEnd(model, use);
}

function isTyped(model: Model, read: Node): boolean {
  return model.callAt(read)?.handle?.symbol?.name === '*STDIN' && assignmentOf(read) !== undefined;
}

/** At the end of the input, or where there were too few lines for a `join` or an index, the value does equal `''`. */
function testsForEnd(model: Model, { other, read, doubt, operand }: LineUse): boolean {
  if (other?.text !== '') return false;
  // On another path the variable may hold just that, to tell that nothing was read.
  if (doubt === ON_A_PATH) return true;
  if (isCallOf(read.parent, 'join') || (operand?.kind === 'subscript' && operand.index.kind === 'number')) return true;
  const isSureLine = contextOf(read) === 'list' || conditionAround(read)?.kind === 'while';
  const isCompared = conditionAround(read) === conditionAround(other.source?.parent ?? read);
  return !(isSureLine && !isCompared) && !(isTyped(model, read) && !conditionAround(read));
}
