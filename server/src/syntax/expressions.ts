import * as build from './build';
import { OPERATOR_WORDS } from './keywords';
import { peekInfix, Precedence, type Infix, tighterThan } from './operators';
import { isDigit, isWordStart, type Scanner } from './scanner';
import { parseTerm } from './terms';
import type { Expression } from './tree';

export function parseExpression(s: Scanner, loosest: Precedence = Precedence.Or): Expression {
  const { depth } = s;
  s.descend();
  const expression = continueExpression(s, parseTerm(s), loosest);
  s.depth = depth;
  return expression;
}

export function continueExpression(s: Scanner, first: Expression, loosest: Precedence): Expression {
  let left = first;
  for (;;) {
    const infix = peekInfix(s);
    if (!infix || infix.precedence < loosest) return left;
    const combined = parseInfix(s, left, infix);
    if (combined !== left) s.descend();
    left = combined;
  }
}

function parseInfix(s: Scanner, left: Expression, { token, precedence, isLogical }: Infix): Expression {
  const { start } = left;
  if (precedence === Precedence.Comma) {
    const items = continueList(s, left);
    return build.list('list', start, (items.at(-1) ?? left).end, items, false);
  }
  const operatorStart = s.pos;
  s.pos += token.length;
  if (precedence === Precedence.Increment) return build.unary(start, s.pos, token, left);
  if (precedence === Precedence.Assignment) return build.assignment(token, left, parseExpression(s, precedence));
  if (precedence === Precedence.Ternary) {
    const whenTrue = parseExpression(s, Precedence.Assignment);
    s.expect(':');
    const whenFalse = parseExpression(s, precedence);
    return { kind: 'ternary', start, end: whenFalse.end, parent: undefined, condition: left, whenTrue, whenFalse };
  }
  const right = parseExpression(s, precedence === Precedence.Power ? Precedence.Unary : tighterThan(precedence));
  const kind = isLogical ? 'logical' : 'binary';
  if (left.kind === kind && left.operator === token && precedence !== Precedence.Binding) {
    left.operands.push(right);
    left.operatorStart = operatorStart;
    left.end = right.end;
    return left;
  }
  return { kind, start, end: right.end, parent: undefined, operator: token, operatorStart, operands: [left, right] };
}

function eatComma(s: Scanner): boolean {
  return s.eat(',') || s.eat('=>');
}

function continueList(s: Scanner, first: Expression): Expression[] {
  const items = [first];
  while (eatComma(s)) {
    if (canStartTerm(s) || (s.isOpenEnded && s.peek() === '')) items.push(parseExpression(s, Precedence.Assignment));
  }
  return build.compact(items);
}

/** The arguments of a list operator that has no parentheses. */
export function parseBareArguments(s: Scanner): Expression[] {
  return continueList(s, parseExpression(s, Precedence.Assignment));
}

/** What stands between brackets, whose opening one has been consumed. The closing one is left. */
export function parseEnclosed(s: Scanner, closer: string): Expression[] {
  if (s.peek() === closer) return [];
  const inner = parseExpression(s);
  return inner.kind === 'list' && !inner.isEnclosed ? inner.items : [inner];
}

/** Whether the next token is a term, where Perl expects one but would take none. */
export function canStartTerm(s: Scanner): boolean {
  const next = s.peek();
  switch (next) {
    case '':
    case ';':
    case ')':
    case ']':
    case '}':
    case ',':
    case '?':
    case '=':
    case '>':
    case '|':
    case '^':
      return false;
    case ':':
      return s.charAt(s.pos + 1) === ':';
    case '.':
      return isDigit(s.codeAt(s.pos + 1));
    case '&':
      return s.charAt(s.pos + 1) !== '&';
    case '!':
      return s.charAt(s.pos + 1) !== '=' && s.charAt(s.pos + 1) !== '~';
    case '-':
      return s.charAt(s.pos + 1) !== '>';
    case '$':
    case "'":
    case '"':
      return true;
    default: {
      const name = s.peekWord();
      return !OPERATOR_WORDS.has(name) || s.isFollowedBy(s.pos + name.length, '=>');
    }
  }
}

/**
 * Whether the next token is a term, where an operator could stand as well. Like Perl, it goes by the spacing:
 * `print $fh -1` has a handle, and `print $n - 1` has none.
 */
export function looksLikeTerm(s: Scanner, previousEnd: number): boolean {
  if (!canStartTerm(s)) return false;
  const next = s.peek();
  if (isWordStart(s.codeAt(s.pos))) return !peekInfix(s) || s.isFollowedBy(s.nameEnd(s.pos), '=>');
  if (!'<%&*/+-.~'.includes(next)) return true;
  if (next === '<' && s.match(HEREDOC_OR_READ)) return true;
  return s.pos > previousEnd && s.match(PREFIX_OF_TERM) !== undefined;
}

const HEREDOC_OR_READ = /<<~?(?: *["']|[A-Za-z_])|<[\w$./*?{}~[\]-]*(?<!-)>/y;
const PREFIX_OF_TERM = /[%&*][\w$:{]|\/[^\s/=]|[+-][^\s=+-]|(?:\+\+|--)\$|\.\d|~[^~]/y;
