import * as build from './build';
import { parseDeclaration, parseSub, parseTry } from './declarations';
import { canStartTerm, looksLikeTerm, parseBareArguments, parseEnclosed, parseExpression } from './expressions';
import { BUILTINS, isReserved, OPERATOR_WORDS, QUOTE_OPERATORS, type Arity } from './keywords';
import { Precedence } from './operators';
import { parseMethodCall } from './postfix';
import { parseQuoteOperator } from './quotes';
import { isWordStart, overComments, SYNTAX_ERROR, type Scanner } from './scanner';
import { CLASS_SYNTAX, parseBlock, startsAnonymousHash } from './statements';
import { isVersion, parseNot } from './terms';
import type { Block, Call, Expression } from './tree';

const PRINTERS = new Set(['print', 'printf', 'say']);
const BLOCK_TAKERS = new Set(['map', 'grep', 'sort', 'exec', 'system']);
const JUMPS = new Set(['next', 'last', 'redo', 'goto']);
const SIMPLE_SCALAR = /\$(?:(?:\w|::|'(?=[A-Za-z_]))+|\{\w+\})/y;
const ANONYMOUS_METHOD = overComments(/\s*(?:\([^()]*\)\s*)?\{/y);
const VERSION_TAIL = /(?:\.\d+)+/y;

/** A term that starts with a word: a builtin, a quote operator, a declaration, a call or a bareword. */
export function parseWord(s: Scanner): Expression {
  const start = s.pos;
  const end = s.nameEnd(start);
  const written = s.text.slice(start, end);
  s.pos = end;
  // After `q` or `s`, a `#` is a delimiter and must not be skipped as a comment.
  if ((s.charAt(end) !== '#' || !QUOTE_OPERATORS.has(written)) && s.isFollowedBy(end, '=>')) {
    return build.bareString(start, written);
  }
  const prefix = written.startsWith('CORE::') && !written.startsWith('CORE::GLOBAL') ? 'CORE::' : '';
  const name = prefix ? written.slice(prefix.length) : written;
  if (QUOTE_OPERATORS.has(name)) return parseQuoteOperator(s, start, name);
  const special = parseSpecialForm(s, start, name);
  if (special) return special;
  const arity = BUILTINS.get(name);
  if (arity) return parseBuiltin(s, build.call(start, end, name, prefix), arity);
  if (OPERATOR_WORDS.has(name) || name === 'else' || name === 'elsif') throw SYNTAX_ERROR;
  s.pos = isVersion(s, name) ? end + (s.match(VERSION_TAIL)?.length ?? 0) : s.nameEnd(start, true);
  return parseBareword(s, start, s.pos === end ? written : s.text.slice(start, s.pos));
}

function parseSpecialForm(s: Scanner, start: number, name: string): Expression | undefined {
  const end = s.pos;
  switch (name) {
    case 'my':
    case 'our':
    case 'local':
      return parseDeclaration(s, start, name);
    case 'state':
      if (/[$@%(]/.test(s.peek()) && !s.declared.has(name) && !s.at('()')) return parseDeclaration(s, start, name);
      break;
    case 'sub':
      return parseSub(s, start);
    case 'method':
      if (s.declared.has(CLASS_SYNTAX) && s.match(ANONYMOUS_METHOD)) return parseSub(s, start);
      break;
    case 'not':
      return parseNot(s, start);
    case 'do':
    case 'eval':
      if (s.peek() === '{') {
        const body = parseBlock(s);
        return { kind: name, start, end: body.end, parent: undefined, body };
      }
      break;
    case 'try':
      if (s.peek() === '{') return parseTry(s, start);
      break;
    default:
      return undefined;
  }
  s.pos = end;
  return undefined;
}

function parseBuiltin(s: Scanner, call: Call, arity: Arity): Call {
  if (JUMPS.has(call.name) || call.name === 'require') {
    const label = s.peekWord();
    if (label && !OPERATOR_WORDS.has(label) && !isReserved(label) && !s.isFollowedBy(s.pos + label.length, '(')) {
      const start = s.pos;
      s.pos += label.length;
      if (isVersion(s, label)) s.pos += s.match(VERSION_TAIL)?.length ?? 0;
      if (!s.at('->')) return withArguments(call, [build.bareString(start, label)]);
      s.pos = start;
    }
  }
  // `return (1) + 2` returns 3: its parentheses do not enclose the arguments.
  if (s.peek() === '(' && call.name !== 'return') return parseParenthesized(s, call);
  if (arity === 'none') return call;
  if (arity === 'unary') return parseUnaryOperand(s, call);
  call.indirect = parseIndirect(s, call.name);
  if (call.indirect) call.end = call.indirect.end;
  return canStartTerm(s) || endsAfterBlank(s, call) ? withArguments(call, parseBareArguments(s)) : call;
}

function endsAfterBlank(s: Scanner, call: Call): boolean {
  return s.isOpenEnded && s.peek() === '' && s.pos > call.end;
}

function withArguments(call: Call, args: Expression[]): Call {
  call.args = args;
  call.end = args.at(-1)?.end ?? call.end;
  return call;
}

function parseUnaryOperand(s: Scanner, call: Call): Call {
  const hasOperand = hasUnaryOperand(s, call.end) || endsAfterBlank(s, call);
  return hasOperand ? withArguments(call, [parseExpression(s, Precedence.Shift)]) : call;
}

/** Tells `length $x` and `-s <FH>` from `length < 3` and `shift // 1`. */
export function hasUnaryOperand(s: Scanner, nameEnd: number): boolean {
  return s.at('-') || s.at('+') ? canStartTerm(s) : looksLikeTerm(s, nameEnd) || s.match(GLOB_OR_HASH) !== undefined;
}

const GLOB_OR_HASH = /<[^\s<>=]*[*?][^\s<>]*>|[%&*][$\w{]|%[+-]/y;

export function parseParenthesized(s: Scanner, call: Call): Call {
  s.pos++;
  call.hasParens = true;
  if (call.prefix !== '&') call.indirect = parseIndirect(s, call.name);
  call.args = parseEnclosed(s, ')');
  call.end = s.expect(')');
  return call;
}

function parseIndirect(s: Scanner, name: string): Expression | Block | undefined {
  const isPrinter = PRINTERS.has(name);
  if (!isPrinter && !BLOCK_TAKERS.has(name)) return undefined;
  const next = s.peek();
  if (next === '{') {
    const block = parseBlock(s);
    if (!isPrinter) s.eat(',');
    return block;
  }
  if (name === 'map' || name === 'grep') return undefined;
  if (next === '$') return parseIndirectScalar(s);
  return isPrinter || name === 'sort' ? parseIndirectWord(s, isPrinter) : undefined;
}

function parseIndirectScalar(s: Scanner): Expression | undefined {
  const start = s.pos;
  const end = start + (s.match(SIMPLE_SCALAR)?.length ?? 0);
  s.pos = end;
  if (end > start && s.peek() !== '[' && s.peek() !== '{' && looksLikeTerm(s, end)) {
    return build.variable(start, end, '$', s.text.slice(start + 1, end).replace(/[{}]/g, ''));
  }
  s.pos = start;
  return undefined;
}

function parseIndirectWord(s: Scanner, isPrinter: boolean): Expression | undefined {
  const name = s.peekWord();
  if (name === '' || isReserved(name) || OPERATOR_WORDS.has(name) || (isPrinter && s.declared.has(name)))
    return undefined;
  const start = s.pos;
  const end = (s.pos += name.length);
  const isCall = s.charAt(end) === '(' && !name.startsWith('STD');
  const standsAlone = isPrinter && (/^[;)}]?$/.test(s.peek()) || OPERATOR_WORDS.has(s.peekWord()));
  if (!isCall && (standsAlone || canStartTerm(s))) return build.word(start, name);
  s.pos = start;
  return undefined;
}

/** A word that is no builtin: a call if arguments follow, else a plain word. */
function parseBareword(s: Scanner, start: number, name: string): Expression {
  const end = s.pos;
  const next = s.peek();
  if (next === '(') return parseParenthesized(s, build.call(start, end, name));
  const arity = s.declared.get(name);
  if (arity === 'none' || !hasArguments(s, name, end, arity)) return build.word(start, name);
  const call = build.call(start, end, name);
  if (arity === 'unary') return parseUnaryOperand(s, call);
  if (next === '{' && !startsAnonymousHash(s)) {
    call.indirect = parseBlock(s);
    call.end = call.indirect.end;
    s.eat(',');
    return canStartTerm(s) ? withArguments(call, parseBareArguments(s)) : call;
  }
  const invocant = arity ? undefined : parseIndirectInvocant(s, name);
  if (!invocant) return withArguments(call, parseBareArguments(s));
  const method = parseMethodCall(s, invocant, start, name);
  if (s.charAt(method.end - 1) !== ')') {
    if (looksLikeTerm(s, invocant.end)) method.args = parseBareArguments(s);
    method.end = (method.args.at(-1) ?? invocant).end;
  }
  method.start = start;
  return method;
}

function hasArguments(s: Scanner, name: string, end: number, arity: Arity | undefined): boolean {
  const next = s.peek();
  if (arity && /[/<[]/.test(next)) return true;
  // An unknown name in capitals is a constant or a handle, so what follows it is an operator.
  if (!arity && '/%&*+-'.includes(next) && name === name.toUpperCase()) return false;
  return looksLikeTerm(s, end);
}

/** The class or object in `new IO::File $path` and `autoflush STDOUT 1`. */
function parseIndirectInvocant(s: Scanner, method: string): Expression | undefined {
  if (s.peek() === '$') return parseIndirectScalar(s);
  if (!isWordStart(s.codeAt(s.pos)) || !/^(?:new|import|autoflush|flush)$/.test(method)) return undefined;
  const name = s.peekWord();
  if (isReserved(name) || s.isFollowedBy(s.pos + name.length, '=>')) return undefined;
  s.pos += name.length;
  return build.word(s.pos - name.length, name);
}
