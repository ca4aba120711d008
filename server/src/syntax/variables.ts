import * as build from './build';
import { parsePostfix } from './postfix';
import { isDigit, isWordStart, SYNTAX_ERROR, type Scanner } from './scanner';
import { parseBlock } from './statements';
import type { Expression, Sigil } from './tree';
import { parseParenthesized } from './words';

const BRACED_NAME = /\{\s*(?:\^?\w+(?:::\w+)*|[^\w\s{}])\s*\}/y;
const BRACED_ELEMENT = /\{(?!(?:do|eval|sub|map|grep|sort|q[qwrx]?)\b)[A-Za-z_]\w*[[{]/y;
const CARET_NAME = /\^[A-Z[\]^_?\\]/y;
/** Perl allows a line break before any name. Before a plain word or a call, the variable is rather half typed. */
const BREAK_BEFORE_NAME = /\s+(?=\w+(?:::\w+)+(?![\w:]|\s*(?:\(|->)))/y;
const DIGITS = /\d+/y;
const AFTER_DOLLAR = /\$+(?:[\w{]|::)/y;

/** A variable or a dereference, without its subscripts. `&name` is a call. */
export function parseVariable(s: Scanner): Expression {
  const start = s.pos;
  let sigil = s.charAt(s.pos++) as Sigil;
  if (sigil === '$' && s.charAt(s.pos) === '#' && /[\w${:+-]/.test(s.charAt(s.pos + 1))) {
    sigil = '$#';
    s.pos++;
  }
  const term = parseAfterSigil(s, start, sigil);
  if (sigil !== '&' || term.kind !== 'variable') return term;
  const call = build.call(start, term.end, term.name, '&');
  return s.peek() === '(' ? parseParenthesized(s, call) : call;
}

function parseAfterSigil(s: Scanner, start: number, sigil: Sigil): Expression {
  while (s.charAt(s.pos) === ' ') s.pos++;
  if (s.charAt(s.pos) < ' ') s.pos += s.match(BREAK_BEFORE_NAME)?.length ?? 0;
  const from = s.pos;
  const first = s.charAt(from);
  const code = s.codeAt(from);
  if (isWordStart(code) || (first === ':' && s.charAt(from + 1) === ':')) {
    s.pos = s.nameEnd(from, true);
    return build.variable(start, s.pos, sigil, s.text.slice(from, s.pos));
  }
  if (first === '{') {
    const braced = s.match(BRACED_NAME);
    if (!braced && s.match(BRACED_ELEMENT)) return parseBracedElement(s, start, sigil);
    if (!braced) {
      const block = parseBlock(s);
      return build.dereference(start, block.end, sigil, block);
    }
    s.pos += braced.length;
    return build.variable(start, s.pos, sigil, braced.slice(1, -1).trim());
  }
  if (first === '$' && s.match(AFTER_DOLLAR)) {
    s.descend();
    s.pos++;
    const reference = parseAfterSigil(s, from, '$');
    return build.dereference(start, reference.end, sigil, reference);
  }
  const name = (isDigit(code) ? s.match(DIGITS) : s.match(CARET_NAME)) ?? first;
  if (name.trim() === '' && !s.isOpenEnded) throw SYNTAX_ERROR;
  s.pos += name.length;
  return build.variable(start, s.pos, sigil, name);
}

/** `${list[0]}`, another spelling of `$list[0]`. */
function parseBracedElement(s: Scanner, start: number, sigil: Sigil): Expression {
  s.pos++;
  const name = s.readName();
  const element = parsePostfix(s, build.variable(start, s.pos, sigil, name));
  element.end = s.expect('}');
  return element;
}
