// Whether a use of a line that has something at its end does harm, and where to show it.
import { addTo, memoize } from '../../common/collections';
import { contextOf } from '../../syntax/context';
import { assignmentOf, conditionAround, headOf, isCallOf, upTo } from '../../syntax/position';
import type { Node, Span } from '../../syntax/tree';
import { fileKeyOf } from '../facts/file';
import type { IoCall, LineUse } from '../facts/ioCall';
import { lacksNewline, ON_A_PATH } from '../facts/lineEnd';
import { isWord, piecesOf, type Value } from '../facts/value';
import { Model } from '../model';
import { isOnAnotherPath } from './guards';
import { fileOpens } from './openings';
import { shownOf } from './provenance';
import { setsVariable } from './search';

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
  if (use.doubt === ON_A_PATH && (isOnAnotherPath(model, use.read, use.node) || testsForDefault(model, use)))
    return false;
  if (!model.names.invisible && readsBackBareText(model, use.read)) return false;
  // Lines of one file are rightly searched for among those of another. A word that the user types is not.
  return use.harm === 'search' ? isTyped(model, use.read) && !conditionAround(use.read) : !testsForEnd(model, use);
}

function isTyped(model: Model, read: Node): boolean {
  return model.callAt(read)?.handle?.symbol?.name === '*STDIN' && assignmentOf(read) !== undefined;
}

/** A text that the variable has on another path tells that nothing was read. An answer that is typed may be that text too. */
function testsForDefault(model: Model, { other, read, operand }: LineUse): boolean {
  if (other?.text === '') return true;
  if (!operand || other?.text === undefined || isTyped(model, read)) return false;
  return shownOf(model, operand).texts.some(({ text, atStart, atEnd }) => atStart && atEnd && text === other.text);
}

/** The files that the script fills with no newline at all, such as a counter, by their keys. */
const bareFiles = memoize((model: Model): Map<string, boolean> => {
  const files = new Map<string, boolean>();
  const isBare = ({ name, args }: IoCall): boolean =>
    name === 'print' &&
    args.length > 0 &&
    args.every(({ value }) => !value.isList && piecesOf(value).every(isBarePiece));
  for (const { opening } of setsVariable(model, '\\') ? [] : fileOpens(model)) {
    const writes = opening.uses.filter(({ access }) => access === 'write');
    const key = opening.mode?.writes && writes.length > 0 && opening.target && fileKeyOf(opening.target.key);
    if (key) files.set(key, files.get(key) !== false && opening.mode?.startsAt !== 'end' && writes.every(isBare));
  }
  return files;
});

const isBarePiece = (piece: Value): boolean => !piece.text?.includes('\n') && (lacksNewline(piece) || isWord(piece));

function readsBackBareText(model: Model, read: Node): boolean {
  const target = model.callAt(read)?.handle?.state?.openings[0]?.target;
  return target !== undefined && bareFiles(model).get(fileKeyOf(target.key)) === true;
}

/** At the end of the input, or where there were too few lines for a `join` or an index, the value does equal `''`. */
function testsForEnd(model: Model, { other, read, operand }: LineUse): boolean {
  if (other?.text !== '') return false;
  if (isCallOf(read.parent, 'join') || (operand?.kind === 'subscript' && operand.index.kind === 'number')) return true;
  const isSureLine = contextOf(read) === 'list' || conditionAround(read)?.kind === 'while';
  const isCompared = conditionAround(read) === conditionAround(other.source?.parent ?? read);
  return !(isSureLine && !isCompared) && !(isTyped(model, read) && !conditionAround(read));
}
