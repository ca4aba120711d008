import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { hasModifier, statementOf } from '../../syntax/position';
import type { Block, Node, Span } from '../../syntax/tree';
import type { Edit } from '../rule';

export function replace({ start, end }: Span, text: string): Edit {
  return { start, end, text };
}

/** Puts code that starts with a name in place of a term, which may stand straight after another name. */
export function replaceTerm({ text }: Model, span: Span, code: string): Edit {
  return replace(span, /\w/.test(text.charAt(span.start - 1)) ? ` ${code}` : code);
}

/** Passes values that are part of a string through `quotemeta`. */
export function quoteMeta(values: Node[]): Edit[] {
  return values.flatMap((value) =>
    value.parent?.kind === 'binary' ? wrap(value, 'quotemeta(', ')') : wrap(value, '\\Q', '\\E'),
  );
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function wrap({ start, end }: Span, before: string, after: string): Edit[] {
  return [insert(start, before), insert(end, after)];
}

// Code is never indented this far, and one enormous line must not be searched again for each fix.
const MAX_LOOK = 400;

function textBefore({ text }: Model, offset: number): string {
  const before = text.slice(Math.max(0, offset - MAX_LOOK), offset);
  return before.slice(before.lastIndexOf('\n') + 1).replace(/^\uFEFF/, '');
}

function indentAt(model: Model, offset: number): string {
  return /^[ \t]*/.exec(textBefore(model, offset))?.[0] ?? '';
}

const usualLineEnd = memoize(({ text }: Model) => (text.charAt(text.indexOf('\n') - 1) === '\r' ? '\r\n' : '\n'));

/** The line end in use at an offset. */
export function lineEndAt(model: Model, offset: number): string {
  return /\r?\n/.exec(model.text.slice(offset, offset + MAX_LOOK))?.[0] ?? usualLineEnd(model);
}

/** Where the line ends, if only blanks or a comment follow an offset, and no heredoc waits for the next line. */
function freeLineEnd(model: Model, offset: number): number | undefined {
  const rest = /^[ \t]*(?:#[^\r\n]*)?(?=\r?\n)/.exec(model.text.slice(offset, offset + MAX_LOOK))?.[0];
  return rest === undefined || /<<[~"'`\\\w]/.test(textBefore(model, offset)) ? undefined : offset + rest.length;
}

export function insertBefore(model: Model, statement: Node, code: string): Edit {
  const label = 'label' in statement ? statement.label : undefined;
  const start = label ? model.text.lastIndexOf(label, statement.start - 1) : statement.start;
  const before = textBefore(model, start);
  return insert(start, code + (before.trim() === '' ? lineEndAt(model, start) + before : ' '));
}

export function insertAfter(model: Model, statement: Node, code: string): Edit {
  const { end } = statement;
  const last = model.text.charAt(end - 1);
  const isCompound = last === '}' && statement.kind !== 'statement' && !hasModifier(statement);
  if (last !== ';' && !isCompound) return insert(end, `; ${code}`);
  const lineEnd = freeLineEnd(model, end);
  if (lineEnd === undefined) return insert(end, ` ${code}`);
  return insert(lineEnd, lineEndAt(model, end) + indentAt(model, statement.start) + code);
}

export function insertFirstIn(model: Model, block: Block, code: string): Edit {
  const [first] = block.statements;
  return first ? insertBefore(model, first, code) : insert(block.start + 1, ` ${code}`);
}

/** Removes a statement, and its line if nothing else stands there. */
export function remove(model: Model, statement: Span): Edit {
  const before = textBefore(model, statement.start);
  const after = /^[ \t]*(\r?\n)?/.exec(model.text.slice(statement.end, statement.end + MAX_LOOK));
  const isAlone = before.trim() === '' && after?.[1] !== undefined;
  const blanks = isAlone || !after?.[1] ? (after?.[0].length ?? 0) : 0;
  return { start: statement.start - (isAlone ? before.length : 0), end: statement.end + blanks, text: '' };
}

/** Applies edits that do not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

export const declaring = (name: string, edit: Edit): Edit => ({ ...edit, declares: name });

/** A variable name that neither hides one that is in use at a node, nor is declared again in the rest of its block. */
export function unusedName(model: Model, wanted: string, at: Node): string {
  const rest = { start: at.start, end: statementOf(at).parent.end };
  let name = wanted;
  for (let n = 2; model.names.visible(name, at.start) ?? model.names.isDeclaredIn(name, rest); n++)
    name = wanted + String(n);
  return name;
}

/** Puts a word in place of an operator, with a blank on each side. */
export function replaceByWord({ text }: Model, span: Span, word: string): Edit {
  const pad = (offset: number): string => (/\s/.test(text.charAt(offset)) ? '' : ' ');
  return replace(span, pad(span.start - 1) + word + pad(span.end));
}

/** Drops the comma after the handle of `print`, and writes that handle anew. */
export function withoutComma(model: Model, handle: Node, next: Node, code: string): Edit | undefined {
  const gap = model.text.slice(handle.end, next.start);
  const comma = /^\s*,[ \t]*/.exec(gap)?.[0];
  return comma === undefined
    ? undefined
    : replace({ start: handle.start, end: handle.end + comma.length }, comma === gap ? `${code} ` : code);
}

export const isAt = ({ text }: Model, offset: number, token: string): boolean => text.startsWith(token, offset);
