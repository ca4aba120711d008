import { readHeredoc, startsHeredoc } from './heredocs';
import type { Scanner } from './scanner';
import { parseBlock } from './statements';
import type { Unparsed } from './tree';

const COMPOUND = /(?:\w+:\s*)?(?:if|elsif|else|unless|while|until|for|foreach|sub)\b/y;
const CONTINUATION = /[)\]{.,?:]|\|\||&&|->|(?:or|and)\b/y;
const INDENT = /[ \t]*/y;
/** A string or a variable whose characters mean nothing to the search, or a comment. */
const OPAQUE = /"(?:[^"\\\n]|\\.){0,2000}"|'(?:[^'\\\n]|\\.){0,2000}'|\$[#;'"]|\\.|#.*/y;
const OPENS_BLOCK = /\{[ \t]*(?:#.*)?\r?(?:\n|$)/y;

function indentBefore({ text }: Scanner, offset: number): number {
  // A bounded look back keeps one enormous line from making recovery quadratic.
  const before = text.slice(Math.max(0, offset - 200), offset + 1);
  return /^[ \t]*/.exec(before.slice(before.lastIndexOf('\n', before.length - 2) + 1))?.[0].length ?? 0;
}

/**
 * Steps over a statement that does not parse. A quote or a bracket that is not closed yet makes the tokens
 * worthless, so this goes by the layout: the statement ends at its `;`, or before a line that is indented no deeper.
 */
export function recover(s: Scanner, failure: number): Unparsed {
  const start = s.pos;
  const indent = indentBefore(s, start);
  const isCompound = s.match(COMPOUND) !== undefined;
  if (s.isOverBudget) s.pos = Math.min(Math.max(failure, start), s.end);
  let end = s.pos;
  let braces = 0;
  let parens = 0;
  let hasBlock = false;
  while (s.pos < s.end) {
    const char = s.charAt(s.pos);
    if (char === '\n') {
      s.pos = s.afterLineBreak(s.pos);
      const blanks = s.match(INDENT)?.length ?? 0;
      s.pos += blanks;
      const closesOwnBrace = braces > 0 && blanks === indent && s.charAt(s.pos) === '}';
      if (blanks <= indent && /[^\r\n#]/.test(s.charAt(s.pos)) && !closesOwnBrace && !s.match(CONTINUATION)) break;
      continue;
    }
    hasBlock =
      char === '{' &&
      isCompound &&
      braces === 0 &&
      (s.match(OPENS_BLOCK) !== undefined || /\)\s?$/.test(s.text.slice(s.pos - 2, s.pos)));
    if (hasBlock || (char === '}' && braces === 0 && s.pos > start)) break;
    if (char === '<' && startsHeredoc(s)) readHeredoc(s);
    else s.pos += s.match(OPAQUE)?.length ?? 1;
    if (/[^\s#]/.test(char)) end = s.pos;
    if (char === '{') braces++;
    else if (char === '(') parens++;
    else if (char === ')') parens--;
    else if (char === '}' && braces-- === 0) break;
    else if (char === ';' && braces === 0 && !(isCompound && parens > 0)) break;
  }
  const skipped = { start, end: Math.max(end, start + 1) };
  s.pos = Math.max(s.pos, skipped.end);
  s.unparsed.push(skipped);
  const body = hasBlock && s.peek() === '{' ? parseBlock(s) : undefined;
  return { kind: 'unparsed', start, end: (body ?? skipped).end, parent: undefined, skipped, body };
}
