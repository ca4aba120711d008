import * as build from './build';
import { canStartTerm, parseEnclosed, parseExpression } from './expressions';
import { FILE_TEST_LETTERS } from './keywords';
import { Precedence } from './operators';
import { parsePostfix } from './postfix';
import { parseAngles, parseEscapedString, parsePattern, parseQuoted } from './quotes';
import { isDigit, isWordPart, isWordStart, SYNTAX_ERROR, type Scanner } from './scanner';
import type { Expression, List } from './tree';
import { parseVariable } from './variables';
import { hasUnaryOperand, parseWord } from './words';

/** A term with its prefix operators, subscripts and method calls. */
export function parseTerm(s: Scanner): Expression {
  const next = s.peek();
  const start = s.pos;
  switch (next) {
    case '$':
    case '@':
    case '%':
    case '&':
    case '*':
      return parsePostfix(s, parseVariable(s));
    case "'":
      return parsePostfix(s, parseQuoted(s, start, 'string', false));
    case '"':
      return parsePostfix(s, parseQuoted(s, start, 'string', true));
    case '`':
      return parseQuoted(s, start, 'command', true);
    case '(':
      return parsePostfix(s, parseList(s, 'list', ')'));
    case '[':
      return parsePostfix(s, parseList(s, 'anonymousArray', ']'));
    case '{':
      return parsePostfix(s, parseList(s, 'anonymousHash', '}'));
    case '/':
      return parsePattern(s, start, 'm');
    case '<':
      return parsePostfix(s, parseAngles(s));
    case '-':
      return parseDash(s);
    case '\\':
      return parseEscapedString(s) ?? parsePrefix(s, next);
    case '+':
    case '!':
    case '~':
      return parsePrefix(s, s.at('++') ? '++' : s.at('~.') ? '~.' : next);
    case '':
      if (!s.isOpenEnded) throw SYNTAX_ERROR;
      return { kind: 'missing', start, end: start + 1, parent: undefined };
    default:
      if (isWordStart(s.codeAt(start)) || s.at('::')) return parsePostfix(s, parseWord(s));
      return parseNumber(s);
  }
}

export function parseList(s: Scanner, kind: List['kind'], closer: string): List {
  const start = s.pos++;
  const items = parseEnclosed(s, closer);
  return build.list(kind, start, s.expect(closer), items);
}

function parsePrefix(s: Scanner, operator: string): Expression {
  const start = s.pos;
  s.pos += operator.length;
  const operand = parseExpression(s, operator === '++' || operator === '--' ? Precedence.Increment : Precedence.Unary);
  return build.unary(start, operand.end, operator, operand);
}

function parseDash(s: Scanner): Expression {
  const start = s.pos;
  if (!isWordStart(s.codeAt(start + 1))) return parsePrefix(s, s.at('--') ? '--' : '-');
  const end = s.nameEnd(start + 1);
  const name = s.text.slice(start, end);
  if (s.isFollowedBy(end, '=>')) {
    s.pos = end;
    return build.bareString(start, name);
  }
  if (name.length > 2 || !FILE_TEST_LETTERS.includes(name.charAt(1))) return parsePrefix(s, '-');
  s.pos = end;
  // Unlike a function's, these parentheses only group: `-s($path) + 1` tests `$path + 1`.
  const operand = hasUnaryOperand(s, end) ? parseExpression(s, Precedence.Shift) : undefined;
  return { kind: 'fileTest', start, end: operand?.end ?? end, parent: undefined, name, operand };
}

const NUMBER =
  /0[xX][\da-fA-F_]*|0[bB][01_]+|0[oO][0-7_]+|\d+(?:\.\d[\d_]*){2,}|(?:\d[\d_]*(?:\.(?!\.)[\d_]*)?|\.\d[\d_]*)(?:[eE][+-]?\d+)?/y;

function parseNumber(s: Scanner): Expression {
  const start = s.pos;
  const literal = s.match(NUMBER);
  if (!literal) throw SYNTAX_ERROR;
  s.pos += literal.length;
  const digits = literal.includes('_') ? literal.replaceAll('_', '') : literal;
  const isOctal = digits.length > 1 && digits.startsWith('0') && isDigit(digits.charCodeAt(1));
  return {
    kind: 'number',
    start,
    end: s.pos,
    parent: undefined,
    value: isOctal ? parseInt(digits, 8) : Number(digits),
  };
}

export function parseNot(s: Scanner, start: number): Expression {
  const operand =
    s.peek() === '('
      ? parseList(s, 'list', ')')
      : canStartTerm(s)
        ? parseExpression(s, Precedence.Comma)
        : build.list('list', s.pos, s.pos, []);
  return build.unary(start, operand.end, 'not', operand);
}

export function isVersion(s: Scanner, name: string): boolean {
  return /^v\d+$/.test(name) && s.charAt(s.pos) === '.' && isWordPart(s.codeAt(s.pos + 1));
}
