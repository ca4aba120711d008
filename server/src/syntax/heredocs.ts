import * as build from './build';
import { parseInterpolated } from './interpolation';
import { SYNTAX_ERROR, type Scanner } from './scanner';
import type { Quoted, Span } from './tree';

const OPENER = /<<(~?)(?:[ \t]*(["'`])(.*?)\2|(\\?)(\w+))/y;

export function startsHeredoc(s: Scanner): boolean {
  return s.match(OPENER) !== undefined;
}

/** Consumes `<<X`, finds its body on the lines below, and has the scanner step over that. */
export function readHeredoc(s: Scanner): { body: Span; quote: string } | undefined {
  OPENER.lastIndex = s.pos;
  const [opener = '', tilde, quote, quotedTag, backslash, bareTag] = OPENER.exec(s.text) ?? [];
  const tag = quotedTag ?? bareTag;
  s.pos += opener.length;
  const lineBreak = s.lineEnd(s.pos);
  const start = s.afterLineBreak(lineBreak);
  for (let lineStart = start; lineStart < s.text.length && !s.isOverBudget;) {
    const lineEnd = s.lineEnd(lineStart);
    const line = s.text.slice(lineStart, s.text[lineEnd - 1] === '\r' ? lineEnd - 1 : lineEnd);
    if (line === tag || (tilde && line.trimStart() === tag)) {
      s.heredocs.push({ start: lineBreak, end: Math.min(lineEnd + 1, s.text.length) });
      return { body: { start, end: lineStart }, quote: backslash ? "'" : (quote ?? '"') };
    }
    lineStart = lineEnd + 1;
  }
  s.wasted += s.text.length - start;
  return undefined;
}

export function parseHeredoc(s: Scanner): Quoted {
  const start = s.pos;
  const heredoc = readHeredoc(s);
  if (!heredoc) throw SYNTAX_ERROR;
  const { body, quote } = heredoc;
  const interpolates = quote !== "'";
  const parts = interpolates
    ? parseInterpolated(s, body)
    : [build.text(body.start, body.end, s.text.slice(body.start, body.end))];
  const kind = quote === '`' ? 'command' : 'string';
  return { kind, start, end: s.pos, parent: undefined, form: 'heredoc', interpolates, body, parts };
}
