import * as build from './build';
import { parseCase, parseForeach, parseIf, parseModifier, parseWhile } from './control';
import { parseDeclaration, parseSub, parseTry, skipAttributes } from './declarations';
import { canStartTerm, continueExpression, parseExpression } from './expressions';
import { QUOTE_OPERATORS } from './keywords';
import { peekInfix, Precedence } from './operators';
import { recover } from './recovery';
import { overComments, SYNTAX_ERROR, type Scanner } from './scanner';
import type { Block, Expression, ExpressionStatement, Statement } from './tree';

export function parseStatements(s: Scanner, isBraced: boolean, isDone?: () => boolean): Statement[] {
  const statements: Statement[] = [];
  for (let next = s.peek(); next !== '' && (next !== '}' || !isBraced); next = s.peek()) {
    if (next === ';') {
      s.pos++;
      continue;
    }
    if (isDone?.()) break;
    const { pos, depth } = s;
    const heredocCount = s.heredocs.length;
    try {
      const statement = parseStatement(s, undefined);
      if (statement) statements.push(statement);
    } catch (error) {
      if (error !== SYNTAX_ERROR) throw error;
      const failure = s.pos;
      s.rewind(pos, depth, heredocCount);
      statements.push(recover(s, failure));
    }
    s.depth = depth;
  }
  return build.compact(statements);
}

export function parseBlock(s: Scanner): Block {
  if (s.peek() !== '{') throw SYNTAX_ERROR;
  const start = s.pos++;
  s.descend();
  const statements = parseStatements(s, true);
  s.depth--;
  if (s.eat('}')) return build.block(start, s.pos, statements);
  // A brace that is not closed yet must not cost all the statements after it.
  s.unparsed.push({ start, end: start + 1 });
  return build.block(start, s.isOpenEnded ? s.end + 1 : s.end, statements);
}

/** Perl looks over a comment only before the first key. */
const HASH_START = /\{(?:\s|#[^\n]*\n)*(?:\}|(?:-?\w+|\$\w+|'[^'\n]*'|"[^"\n]*")\s*=>|(?:'[^'\n]*'|"[^"\n]*")\s*,)/y;

export function startsAnonymousHash(s: Scanner): boolean {
  return s.match(HASH_START) !== undefined;
}

/** The source filter Switch adds two keywords. */
const SWITCH_FILTER = 'use Switch';
/** After a `class`, `method` is a keyword. */
export const CLASS_SYNTAX = 'use feature class';
const LABEL = /[A-Za-z_]\w*[ \t]*:(?!:)/y;
const NAMED_SUB = overComments(/(?:(?:my|our|state|async)\s+)?(?:sub|method)(?=\s+[\w:])/y);
const CLASS = overComments(/class\s+[\w:]+\s*(?:[;{:]|v?\d)/y);
const FORMAT = /format(?:[ \t]+[\w:']+)?[ \t]*=[ \t]*\r?\n/y;
const BLOCK_THEN_OPERATOR = overComments(/\{\s*\}\s*(?:->|[,?]|=>)/y);

/** Perl does not look beyond the line of these words for a `=>`. */
const QUOTED_END = /\w+[ \t]*=>/y;

function parseStatement(s: Scanner, label: string | undefined): Statement | undefined {
  const start = s.pos;
  const first = s.peek();
  if (first === '{' && (!startsAnonymousHash(s) || (s.isFollowedBy(start + 1, '}') && !s.match(BLOCK_THEN_OPERATOR)))) {
    return parseBareBlock(s, start, label, undefined);
  }
  if (s.eat('...')) return undefined;
  if (s.eat('||')) return parseDetachedOr(s, start);
  const keyword = s.peekWord();
  if ((keyword === '__END__' || keyword === '__DATA__') && !s.match(QUOTED_END)) {
    s.prose.push({ start, end: s.end });
    s.pos = s.end;
    return undefined;
  }
  if (keyword === '' || QUOTE_OPERATORS.has(keyword) || s.isFollowedBy(start + keyword.length, '=>')) {
    return finishStatement(s, parseExpression(s));
  }
  const labelText = s.isFollowedBy(start + keyword.length, ':') && s.match(LABEL);
  if (labelText) {
    s.pos += labelText.length;
    const end = s.pos;
    const isOfLoop = s.peek() === '{' || /^(?:while|until|for|foreach)$/.test(s.peekWord());
    return isOfLoop ? parseStatement(s, keyword) : { kind: 'label', start, end, parent: undefined, label: keyword };
  }
  const statement = parseKeywordStatement(s, keyword, label);
  if (statement) return statement;
  s.pos = start;
  return finishStatement(s, parseExpression(s));
}

function parseKeywordStatement(s: Scanner, keyword: string, label: string | undefined): Statement | undefined {
  const start = s.pos;
  s.pos += keyword.length;
  switch (keyword) {
    case 'if':
    case 'unless':
      return parseIf(s, start, keyword === 'unless');
    case 'given':
    case 'when':
      return s.at('(') && !s.declared.has(keyword) ? parseIf(s, start, false) : undefined;
    case 'switch':
    case 'case':
      return s.declared.has(SWITCH_FILTER) ? parseCase(s, start) : undefined;
    case 'while':
    case 'until':
      return parseWhile(s, start, label, keyword === 'until');
    case 'for':
    case 'foreach':
      return parseForeach(s, start, label);
    case 'my':
    case 'our':
    case 'state':
    case 'async':
    case 'sub':
    case 'method': {
      if (s.peek() === '$' || s.peek() === '(') return undefined;
      const opener = s.match(NAMED_SUB, start);
      if (!opener || (keyword === 'method' && s.declared.has(keyword))) return undefined;
      s.pos = start + opener.length;
      return parseSub(s, start);
    }
    case 'AUTOLOAD':
    case 'DESTROY':
      if (s.peek() !== '{') return undefined;
      s.pos = start;
      return parseSub(s, start);
    case 'BEGIN':
    case 'END':
    case 'INIT':
    case 'CHECK':
    case 'UNITCHECK':
    case 'ADJUST':
    case 'defer':
    case 'default':
      return s.peek() === '{' ? parseBareBlock(s, start, label, keyword) : undefined;
    case 'class':
      if (!s.match(CLASS, start)) return undefined;
      s.declare(CLASS_SYNTAX, 'none');
      return parsePackage(s, start);
    case 'package':
      return parsePackage(s, start);
    case 'field':
      if (!/[$@%]/.test(s.peek())) return undefined;
      return finishStatement(s, continueExpression(s, parseDeclaration(s, start, 'field'), Precedence.Or));
    case 'use':
    case 'no':
      return parseUse(s, start, keyword);
    case 'format':
      return parseFormat(s, start, s.match(FORMAT, start));
    case 'try':
      return s.peek() === '{' ? parseTryStatement(s, start) : undefined;
    case 'or':
      return parseDetachedOr(s, start);
    default:
      return undefined;
  }
}

function expressionStatement(expression: Expression): ExpressionStatement {
  return { kind: 'statement', start: expression.start, end: expression.end, parent: undefined, expression };
}

function finishStatement(s: Scanner, expression: Expression): Statement {
  const body = expressionStatement(expression);
  const statement = parseModifier(s, body) ?? body;
  statement.end = endOfStatement(s, statement.end);
  return statement;
}

function endOfStatement(s: Scanner, lastTokenEnd: number): number {
  if (s.eat(';')) return s.pos;
  if (s.peek() === '}' || s.peek() === '' || s.at('__END__') || s.at('__DATA__')) return lastTokenEnd;
  throw SYNTAX_ERROR;
}

function parseBareBlock(s: Scanner, start: number, label: string | undefined, phase: string | undefined): Statement {
  const body = parseBlock(s);
  if (s.peekWord() === 'continue' && s.isFollowedBy(s.pos + 'continue'.length, '{')) s.eatWord('continue');
  return { kind: 'bareBlock', start, end: body.end, parent: undefined, label, phase, body };
}

function parseDetachedOr(s: Scanner, start: number): Statement {
  const expression = parseExpression(s);
  return { kind: 'detachedOr', start, end: endOfStatement(s, expression.end), parent: undefined, expression };
}

function parseTryStatement(s: Scanner, start: number): Statement {
  const attempt = parseTry(s, start);
  // Try::Tiny's is an expression, which may go on; Perl's own is complete, and an `if` below it is no modifier.
  const isOnSameLine = s.peek() !== '' && !s.text.slice(attempt.end, s.pos).includes('\n');
  const goesOn =
    !attempt.variable && ((isOnSameLine && !canStartTerm(s)) || /^(?:or|and|\|\|)$/.test(peekInfix(s)?.token ?? ''));
  return goesOn ? finishStatement(s, continueExpression(s, attempt, Precedence.Or)) : expressionStatement(attempt);
}

const VERSION = /v?\d[\d._]*(?![\w.]|\s*(?:,|=>))/y;

function readVersion(s: Scanner): string {
  s.peek();
  const version = s.match(VERSION) ?? '';
  s.pos += version.length;
  return version;
}

function parsePackage(s: Scanner, start: number): Statement {
  const name = s.readName();
  if (name === '') throw SYNTAX_ERROR;
  readVersion(s);
  const headEnd = s.pos;
  skipAttributes(s);
  const body = s.peek() === '{' ? parseBlock(s) : undefined;
  return { kind: 'package', start, end: body?.end ?? endOfStatement(s, headEnd), parent: undefined, name, body };
}

function parseUse(s: Scanner, start: number, keyword: 'use' | 'no'): Statement {
  const module = readVersion(s) || s.readName();
  if (module === '') throw SYNTAX_ERROR;
  readVersion(s);
  const headEnd = s.pos;
  const args = canStartTerm(s) ? parseExpression(s) : undefined;
  if (module === 'Switch') s.declare(SWITCH_FILTER, 'none');
  if (module === 'constant') for (const [name] of constantsIn(args)) s.declare(name, 'none');
  return { kind: 'use', start, end: endOfStatement(s, args?.end ?? headEnd), parent: undefined, keyword, module, args };
}

/** The names and values that the arguments of `use constant` define. */
export function constantsIn(args: Expression | undefined): [string, Expression | undefined][] {
  if (args?.kind !== 'list' && args?.kind !== 'anonymousHash') return [];
  const { items } = args;
  const isTable = args.kind === 'anonymousHash';
  return items.flatMap((key, i) => {
    const [name] = key.kind === 'string' ? key.parts : [];
    if (name?.kind !== 'text' || (isTable ? i % 2 : i) !== 0) return [];
    return [[name.value, isTable || items.length === 2 ? items[i + 1] : undefined]];
  });
}

const FORMAT_END = /^\.[ \t]*\r?$/gm;

function parseFormat(s: Scanner, start: number, header: string | undefined): Statement | undefined {
  if (!header) return undefined;
  FORMAT_END.lastIndex = start + header.length;
  s.pos = !s.isOverBudget && FORMAT_END.test(s.text) ? FORMAT_END.lastIndex : s.end + 1;
  if (s.pos > s.end) throw SYNTAX_ERROR;
  const name = header.slice('format'.length, header.indexOf('=')).trim() || 'STDOUT';
  return { kind: 'format', start, end: s.pos, parent: undefined, name };
}
