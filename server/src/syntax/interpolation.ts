import * as build from './build';
import { parseDirectSubscript, parseSubscript } from './postfix';
import { SYNTAX_ERROR, type Scanner } from './scanner';
import { parseBlock } from './statements';
import type { Expression, Span, Text } from './tree';
import { parseVariable } from './variables';

const DOLLAR = 36;
const AT = 64;
const BACKSLASH = 92;
const PARENTHESIS = 40;

const ESCAPE = /\\(?:x\{[^}]{0,20}\}|x[\da-fA-F]{0,2}|[No]\{[^}]{0,100}\}|[0-7]{1,3}|c.|[^])/y;
const CONTROLS = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['r', '\r'],
  ['f', '\f'],
  ['b', '\b'],
  ['a', '\x07'],
  ['e', '\x1b'],
]);
const FILTERS = new Map([
  ['Q', 'quotemeta'],
  ['L', 'lc'],
  ['U', 'uc'],
  ['F', 'fc'],
  ['l', 'lcfirst'],
  ['u', 'ucfirst'],
]);

function unescape(escape: string): string {
  const letter = escape.charAt(1);
  const control = CONTROLS.get(letter);
  if (control) return control;
  const rest = escape.slice(2).replace(/[{}\s]/g, '');
  let code: number;
  if (letter === 'x') code = parseInt(rest || '0', 16);
  else if (letter === 'o' && rest) code = parseInt(rest, 8);
  else if (letter === 'N' && rest) code = rest.startsWith('U+') ? parseInt(rest.slice(2), 16) : NaN;
  else if (letter === 'c') code = escape.toUpperCase().charCodeAt(2) ^ 64;
  else if (/[0-7]/.test(letter)) code = parseInt(escape.slice(1), 8);
  else return letter;
  return String.fromCodePoint(code >= 0 && code <= 0x10ffff ? code : 0xfffd);
}

function nextSpecial(text: string, from: number, end: number, third = DOLLAR): number {
  let pos = from;
  for (; pos < end; pos++) {
    const code = text.charCodeAt(pos);
    if (code === DOLLAR || code === AT || code === BACKSLASH || code === third) break;
  }
  return pos;
}

function filterText(value: string, filters: string[]): string {
  return filters.reduceRight((text, filter) => {
    if (filter === 'quotemeta') return text.replace(/\W/g, '\\$&');
    return filter === 'uc' ? text.toUpperCase() : filter === 'lc' ? text.toLowerCase() : text;
  }, value);
}

function filterValue(value: Expression, filters: string[]): Expression {
  return filters.reduceRight<Expression>(
    (inner, filter) => Object.assign(build.call(value.start, value.start, filter), { end: value.end, args: [inner] }),
    value,
  );
}

/** Splits the body of a double-quoted string into text and code. */
export function parseInterpolated(s: Scanner, body: Span): (Text | Expression)[] {
  const { start, end } = body;
  if (start < end && nextSpecial(s.text, start, end) === end) return [build.text(start, end, s.text.slice(start, end))];
  return s.within(body, () => {
    const parts: (Text | Expression)[] = [];
    let filters: string[] = [];
    const addText = (start: number, value: string): void => {
      const last = parts.length > 0 ? parts[parts.length - 1] : undefined;
      const filtered = filters.length > 0 ? filterText(value, filters) : value;
      if (last?.kind !== 'text') parts.push(build.text(start, s.pos, filtered));
      else {
        last.value += filtered;
        last.end = s.pos;
      }
    };
    while (s.pos < body.end) {
      const start = s.pos;
      s.pos = nextSpecial(s.text, start, end);
      if (s.pos > start) {
        addText(start, s.text.slice(start, s.pos));
      } else if (s.codeAt(start) === BACKSLASH) {
        const escape = s.match(ESCAPE) ?? '\\';
        s.pos += escape.length;
        const filter = FILTERS.get(escape.charAt(1));
        if (escape === '\\E') filters.pop();
        else if (!filter) addText(start, unescape(escape));
        else if (!filters.includes(filter)) filters.push(filter);
      } else {
        const value = parseEmbedded(s, false);
        if (value) parts.push(filters.length > 0 ? filterValue(value, filters) : value);
        else addText(start, s.text.charAt(s.pos++));
        if (filters.length > 0) filters = filters.filter((filter) => !filter.endsWith('first'));
      }
    }
    return build.compact(parts);
  });
}

const CODE_GROUP = /\(\?\??(?=\{)/y;

/** The variables and the code in a regular expression. */
export function parsePatternVariables(s: Scanner, body: Span, hasComments: boolean): Expression[] {
  return s.within(body, () => {
    const found: Expression[] = [];
    while ((s.pos = nextSpecial(s.text, s.pos, body.end, PARENTHESIS)) < body.end) {
      const code = s.codeAt(s.pos);
      if (hasComments && /(?:^|\s)#[^\n]*$/.test(s.text.slice(Math.max(body.start, s.pos - 120), s.pos))) {
        s.pos = s.lineEnd(s.pos);
        continue;
      }
      const value = code === PARENTHESIS ? parseCodeGroup(s) : code === BACKSLASH ? undefined : parseEmbedded(s, true);
      if (value) found.push(value);
      else s.pos += code === BACKSLASH ? 2 : 1;
    }
    return build.compact(found);
  });
}

function parseCodeGroup(s: Scanner): Expression | undefined {
  const start = s.pos;
  const opener = s.match(CODE_GROUP);
  if (!opener) return undefined;
  s.pos += opener.length;
  const body = parseBlock(s);
  return { kind: 'sub', start, end: body.end, parent: undefined, name: undefined, parameters: [], body };
}

const STARTS_IN_STRING =
  /\$(?:[\w{$!@&.,;/\\|?<>()+`'"^[\]:~=%-]|#[\w{$]| +\$?[A-Za-z_{])|@(?:[A-Za-z_{]|\$[\w{$]|::)/y;
const STARTS_IN_PATTERN = /\$(?:[\w{]|\$\w|::|\/)|@(?:[A-Za-z_{]|\$\w)/y;
const INDEX_IN_STRING = /\[(?:[-+]?\d|-?\$|\w+[\]+-]| +[-$\d])/y;
const INDEX_IN_PATTERN = /\[(?:-?\d{1,2}|\$\w+(?:\s*[+-]\s*\d+)?|\$#\w+)\]/y;
const KEY = /\{(?!\d*,\d*\}|\})/y;
const KEY_IN_PATTERN = /\{(?!\d*,?\d*\})/y;
const ARROW = /->(?=[[{])/y;

/** A variable with its subscripts, or nothing where the sigil is only a character. */
function parseEmbedded(s: Scanner, isPattern: boolean): Expression | undefined {
  if (!s.match(isPattern ? STARTS_IN_PATTERN : STARTS_IN_STRING) || s.isOverBudget) return undefined;
  const { pos, depth } = s;
  const heredocCount = s.heredocs.length;
  try {
    let value = parseVariable(s);
    // The braces of "${name}[0]" end the variable.
    const isClosed = value.kind === 'variable' && s.text[value.end - 1] === '}';
    for (; !isClosed && '-[{'.includes(s.charAt(s.pos)); s.depth++) {
      s.checkDepth();
      if (s.match(ARROW)) {
        s.pos += 2;
        value = parseSubscript(s, value, false);
      } else if (s.match(isPattern ? INDEX_IN_PATTERN : INDEX_IN_STRING) ?? s.match(isPattern ? KEY_IN_PATTERN : KEY)) {
        value = parseDirectSubscript(s, value);
      } else break;
    }
    s.depth = depth;
    return value;
  } catch (error) {
    if (error !== SYNTAX_ERROR) throw error;
    s.rewind(pos, depth, heredocCount);
    return undefined;
  }
}
