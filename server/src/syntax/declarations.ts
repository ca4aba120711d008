import * as build from './build';
import { parseExpression } from './expressions';
import type { Arity } from './keywords';
import { Precedence } from './operators';
import { readDelimited } from './quotes';
import { overComments, SYNTAX_ERROR, type Scanner } from './scanner';
import { parseBlock } from './statements';
import { parseList } from './terms';
import type { Block, Declaration, Expression, Sub, Try } from './tree';
import { parseVariable } from './variables';

export function parseDeclaration(s: Scanner, start: number, keyword: Declaration['keyword']): Declaration {
  if (keyword === 'local') return build.declaration(start, keyword, parseExpression(s, Precedence.Increment));
  if (s.peekWord()) s.readName();
  s.eat('\\');
  const next = s.peek();
  let target: Expression;
  if (next === '(') target = parseList(s, 'list', ')');
  else if (next === '$' || next === '@' || next === '%') target = parseVariable(s);
  else if (next === '' && s.isOpenEnded) target = parseExpression(s);
  else throw SYNTAX_ERROR;
  // In `$c ? my $x : y` the colon starts no attribute.
  if (keyword === 'field' || (s.at(':') && s.match(VARIABLE_ATTRIBUTE))) skipAttributes(s);
  return build.declaration(start, keyword, target);
}

const VARIABLE_ATTRIBUTE = /:\s*(?:shared|unique|[A-Z]\w*)\b/y;

export function skipAttributes(s: Scanner): void {
  while (s.eat(':')) {
    while (s.peekWord()) {
      s.readName();
      if (s.charAt(s.pos) === '(') readDelimited(s);
    }
  }
}

const PROTOTYPE = /\([\s$@%&*;\\[\]+_]*\)/y;

function arityOf(prototype: string | undefined): Arity {
  const shape = prototype?.replace(/\s/g, '');
  if (shape === '()') return 'none';
  return shape && /^\(;?[$_]\)$/.test(shape) ? 'unary' : 'list';
}

/** What follows `sub` or `method`. */
export function parseSub(s: Scanner, start: number): Sub {
  const name = s.peekWord() || s.at('::') ? s.readName() : undefined;
  skipAttributes(s);
  const prototype = s.at('(') ? s.match(PROTOTYPE) : undefined;
  if (prototype) s.pos += prototype.length;
  const parameters = s.at('(') ? parseSignature(s) : [];
  skipAttributes(s);
  if (name) s.declare(name, arityOf(prototype));
  const body = name && s.peek() !== '{' ? undefined : parseBlock(s);
  return { kind: 'sub', start, end: body?.end ?? s.expect(';'), parent: undefined, name, parameters, body };
}

const PARAMETER = /:?[$@%]\w*/y;

function parseSignature(s: Scanner): Expression[] {
  const parameters: Expression[] = [];
  s.pos++;
  while (s.peek() !== ')') {
    const start = s.pos;
    const written = s.match(PARAMETER)?.replace(/^:/, '');
    if (!written) throw SYNTAX_ERROR;
    s.pos = s.text.indexOf(written, start) + written.length;
    const sigil = written.startsWith('$') ? '$' : written.startsWith('@') ? '@' : '%';
    const declared = build.declaration(start, 'my', build.variable(start, s.pos, sigil, written.slice(1)));
    const hasDefault = (s.eat('=') || s.eat('//=') || s.eat('||=')) && s.peek() !== ',' && s.peek() !== ')';
    parameters.push(
      hasDefault ? build.assignment('//=', declared, parseExpression(s, Precedence.Assignment)) : declared,
    );
    if (!s.eat(',') && !s.eat(':')) break;
  }
  s.expect(')');
  return parameters;
}

const HANDLER = overComments(/(?:catch(?:\s+[\w:]+\s+with)?|finally|otherwise|except)(?=\s*[({])/y);

/** The `try` of Perl itself, and those of Try::Tiny and Error. */
export function parseTry(s: Scanner, start: number): Try {
  const body = parseBlock(s);
  const handlers: Block[] = [];
  let variable: Declaration | undefined;
  for (;;) {
    s.peek();
    const keyword = s.match(HANDLER);
    if (!keyword) break;
    s.pos += keyword.length;
    if (s.eat('(')) {
      s.eatWord('my');
      variable = parseDeclaration(s, s.pos, 'my');
      s.expect(')');
    }
    handlers.push(parseBlock(s));
  }
  return { kind: 'try', start, end: (handlers.at(-1) ?? body).end, parent: undefined, body, variable, handlers };
}
