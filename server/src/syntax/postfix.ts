import * as build from './build';
import { parseEnclosed } from './expressions';
import { SYNTAX_ERROR, type Scanner } from './scanner';
import { parseList } from './terms';
import type { Expression, MethodCall, Sigil } from './tree';
import { parseVariable } from './variables';

/** Applies the subscripts, arrows and calls that follow a term. */
export function parsePostfix(s: Scanner, term: Expression): Expression {
  for (let left = term; ; s.depth++) {
    s.checkDepth();
    const next = s.peek();
    if (next === '-' && s.at('->')) {
      s.pos += 2;
      left = parseArrow(s, left);
    } else if ((next === '[' || next === '{') && takesSubscript(left, next)) {
      left = parseDirectSubscript(s, left);
    } else if (next === '(' && isCallable(left)) {
      left = parseMethodCall(s, left, s.pos, '');
    } else {
      return left;
    }
  }
}

function takesSubscript(term: Expression, bracket: string): boolean {
  switch (term.kind) {
    case 'variable':
    case 'dereference':
      return term.sigil !== '$#' && term.sigil !== '&';
    case 'subscript':
      return true;
    case 'method':
      return term.name === '';
    case 'list':
      return bracket === '[';
    default:
      return false;
  }
}

function isCallable(term: Expression): boolean {
  return (
    term.kind === 'subscript' ||
    (term.kind === 'dereference' && term.sigil === '&') ||
    (term.kind === 'method' && term.name === '')
  );
}

/** A subscript with no arrow, where the bracket says what kind of variable stands before it. */
export function parseDirectSubscript(s: Scanner, base: Expression): Expression {
  if (base.kind !== 'variable' && base.kind !== 'dereference') return parseSubscript(s, base, base.kind === 'list');
  const isSlice = base.sigil === '@' || base.sigil === '%';
  if (base.sigil !== '*') base.sigil = s.charAt(s.pos) === '[' ? '@' : '%';
  return parseSubscript(s, base, isSlice);
}

const BARE_KEY = /-?[A-Za-z_]\w*(?=\s*\})/y;

export function parseSubscript(s: Scanner, base: Expression, isSlice: boolean): Expression {
  const bracket = s.charAt(s.pos++) === '[' ? '[' : '{';
  const closer = bracket === '[' ? ']' : '}';
  s.peek();
  const indexStart = s.pos;
  const key = bracket === '{' ? s.match(BARE_KEY) : undefined;
  if (key) s.pos += key.length;
  const items = key ? [build.bareString(indexStart, key)] : parseEnclosed(s, closer);
  const end = s.expect(closer);
  const index = (items.length === 1 ? items[0] : undefined) ?? build.list('list', indexStart, end - 1, items, false);
  return { kind: 'subscript', start: base.start, end, parent: undefined, base, bracket, index, isSlice };
}

const POSTFIX_DEREFERENCE = /(?:\$#|[$@%&*])\*/y;

function parseArrow(s: Scanner, left: Expression): Expression {
  const next = s.peek();
  const start = s.pos;
  if (next === '[' || next === '{') return parseSubscript(s, left, false);
  if (next === '(') return parseMethodCall(s, left, start, '');
  const dereference = s.match(POSTFIX_DEREFERENCE);
  if (dereference) {
    s.pos += dereference.length;
    return build.dereference(left.start, s.pos, dereference.slice(0, -1) as Sigil, left);
  }
  if (next === '@' || next === '%') {
    s.pos++;
    if (s.peek() !== '[' && s.peek() !== '{') throw SYNTAX_ERROR;
    return parseSubscript(s, left, true);
  }
  if (next === '$') return parseMethodCall(s, left, start, '', parseVariable(s));
  // `->&name` calls a lexical method.
  if (next === '&') s.pos++;
  const name = s.readName();
  if (name === '' && !s.isOpenEnded) throw SYNTAX_ERROR;
  return parseMethodCall(s, left, start, name);
}

export function parseMethodCall(
  s: Scanner,
  invocant: Expression,
  nameStart: number,
  name: string,
  dynamicName?: Expression,
): MethodCall {
  const nameEnd = s.pos;
  const parens = s.peek() === '(' ? parseList(s, 'list', ')') : undefined;
  return {
    kind: 'method',
    start: invocant.start,
    end: parens?.end ?? nameEnd,
    parent: undefined,
    invocant,
    name,
    nameStart,
    dynamicName,
    args: parens?.items ?? [],
  };
}
