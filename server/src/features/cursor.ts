import { parseUpToCursor } from '../syntax/parse';
import { hasModifier } from '../syntax/position';
import { lastFrom } from '../syntax/sorted';
import type { Node, Span } from '../syntax/tree';
import { pathTo } from '../syntax/walk';
import type { PerlDocument } from './document';

// Longer statements are tables of data, and reading one again for each key would be felt.
const MAX_STATEMENT = 10_000;

export function isInside(spans: readonly Span[], offset: number): boolean {
  return offset <= (lastFrom(spans, offset - 1)?.end ?? -1);
}

/**
 * The statement at a cursor, read only as far as the cursor, so that it need not be finished. What is still open
 * there ends one past the cursor. There is nothing in a comment, POD, a heredoc or a format.
 */
export function readUpTo({ model, text }: PerlDocument, offset: number): Node | undefined {
  const { root, comments, prose, heredocs } = model.tree;
  if ([comments, prose, heredocs].some((spans) => isInside(spans, offset))) return undefined;
  const block = pathTo(root, offset - 1).findLast((node) => node.kind === 'block' && offset < node.end) ?? root;
  const statement = block.kind === 'block' ? lastFrom(block.statements, offset - 1) : undefined;
  if (statement?.kind === 'format' && offset < statement.end) return undefined;
  const isSimple = statement && (/^(?:statement|unparsed|use)$/.test(statement.kind) || hasModifier(statement));
  const isOver = statement && statement.end <= offset && (!isSimple || text.charAt(statement.end - 1) === ';');
  // The block of `print {` or `grep {` is read with its call.
  const opening = block.parent?.kind === 'call' ? block.parent.start : block === root ? root.start : block.start + 1;
  const isFirst =
    !statement || (block.parent?.kind === 'call' && block.kind === 'block' && statement === block.statements[0]);
  const start = isFirst ? opening : isOver ? statement.end : statement.start;
  if (!isOver && offset - start > MAX_STATEMENT) return undefined;
  return parseUpToCursor(text, { start: Math.min(start, offset), end: offset }).root;
}

export function pathUpTo(document: PerlDocument, offset: number): Node[] {
  const code = readUpTo(document, offset);
  return code ? pathTo(code, offset) : [];
}

/** `path` is what `pathUpTo` gives. */
export function isBetweenStatements(path: Node[], offset: number): boolean {
  const block = path.at(-1);
  const last = block?.kind === 'block' ? block.statements.at(-1) : undefined;
  if (block?.kind !== 'block' || path.at(-2)?.kind === 'dereference') return false;
  return (
    !last ||
    (last.end <= offset && (last.kind === 'statement' ? last.end > last.expression.end : last.kind !== 'unparsed'))
  );
}

/** From the start of the statement that a cursor is in to the end of the cursor's line; nothing once it has ended. */
export function statementBeingTyped(document: PerlDocument, cursor: number): Span | undefined {
  const path = pathUpTo(document, cursor);
  if (path.length === 0 || isBetweenStatements(path, cursor)) return undefined;
  const block = path.findLast((node) => node.kind === 'block');
  const line = document.lines.around(cursor);
  return { start: Math.min(block?.statements.at(-1)?.start ?? line.start, cursor), end: line.end };
}
