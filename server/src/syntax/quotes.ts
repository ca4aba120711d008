import * as build from './build';
import { parseHeredoc, startsHeredoc } from './heredocs';
import { parseInterpolated, parsePatternVariables } from './interpolation';
import { SYNTAX_ERROR, type Scanner } from './scanner';
import { parseStatements } from './statements';
import type { Block, Expression, Pattern, Quoted, Span } from './tree';

const CLOSERS = new Map([
  ['(', ')'],
  ['[', ']'],
  ['{', '}'],
  ['<', '>'],
]);
const BACKSLASH = 92;

/** Reads from an opening delimiter to its closing one, and gives what lies between. */
export function readDelimited(s: Scanner): Span {
  const opener = s.codeAt(s.pos);
  const closer = CLOSERS.get(s.charAt(s.pos))?.charCodeAt(0) ?? opener;
  const { text, end } = s;
  const start = s.pos + 1;
  let depth = 0;
  for (let pos = start; pos < end; pos++) {
    const code = text.charCodeAt(pos);
    if (code === closer) {
      if (depth-- > 0) continue;
      s.pos = pos + 1;
      return { start, end: pos };
    }
    if (code === BACKSLASH) pos++;
    else if (code === opener) depth++;
  }
  s.pos = end;
  if (!s.isOpenEnded) throw SYNTAX_ERROR;
  return { start: Math.min(start, end), end };
}

function quoted(s: Scanner, start: number, body: Span, kind: Quoted['kind'], interpolates: boolean): Quoted {
  const parts = interpolates ? parseInterpolated(s, body) : [build.text(body.start, body.end, unquote(s, body))];
  return { kind, start, end: body.end + 1, parent: undefined, form: 'quotes', interpolates, body, parts };
}

function unquote({ text }: Scanner, body: Span): string {
  const raw = text.slice(body.start, body.end);
  if (!raw.includes('\\')) return raw;
  const escapable = ['\\', text[body.start - 1], text[body.end]];
  return raw.replace(/\\(.)/gs, (escape, char: string) => (escapable.includes(char) ? char : escape));
}

export function parseQuoted(s: Scanner, start: number, kind: Quoted['kind'], interpolates: boolean): Quoted {
  return quoted(s, start, readDelimited(s), kind, interpolates);
}

/** The inner string of `"@{[ f(\"x\") ]}"`, whose quotes are escaped only for the sake of the outer one. */
export function parseEscapedString(s: Scanner): Quoted | undefined {
  const isInsideQuotes = s.text.charAt(s.end) === '"' && s.at('\\"');
  const start = s.pos;
  const end = isInsideQuotes ? s.text.indexOf('\\"', start + 2) : -1;
  if (end < 0 || end >= s.end) return undefined;
  s.pos = end + 2;
  return { ...quoted(s, start, { start: start + 2, end }, 'string', true), end: s.pos };
}

function skipToDelimiter(s: Scanner): void {
  if (/\s/.test(s.charAt(s.pos))) s.peek();
}

export function parseQuoteOperator(s: Scanner, start: number, operator: string): Expression {
  skipToDelimiter(s);
  switch (operator) {
    case 'q':
    case 'qq':
      return parseQuoted(s, start, 'string', operator === 'qq');
    case 'qx':
      return parseQuoted(s, start, 'command', s.charAt(s.pos) !== "'");
    case 'qw': {
      const body = readDelimited(s);
      let offset = body.start;
      const items = (s.text.slice(body.start, body.end).match(/\S+/g) ?? []).map((word) => {
        offset = s.text.indexOf(word, offset) + word.length;
        return build.bareString(offset - word.length, word);
      });
      return build.list('list', start, body.end + 1, items);
    }
    case 'm':
    case 'qr':
    case 's':
      return parsePattern(s, start, operator);
    default:
      return parsePattern(s, start, 'tr');
  }
}

const FLAGS = /[msixpodualngcer]*/y;

export function parsePattern(s: Scanner, start: number, operator: Pattern['operator']): Pattern {
  const delimiter = s.charAt(s.pos);
  const body = readDelimited(s);
  let second: Span | undefined;
  if (operator === 's' || operator === 'tr') {
    if (CLOSERS.has(delimiter)) skipToDelimiter(s);
    else s.pos--;
    second = readDelimited(s);
  }
  const flags = s.match(FLAGS) ?? '';
  s.pos += flags.length;
  const interpolated =
    operator === 'tr' || delimiter === "'" ? [] : parsePatternVariables(s, body, flags.includes('x'));
  const replacement = second && parseReplacement(s, second, operator, flags);
  return {
    kind: 'pattern',
    start,
    end: s.pos,
    parent: undefined,
    operator,
    body,
    regex: s.text.slice(body.start, body.end),
    interpolated,
    replacement,
    flags,
  };
}

function parseReplacement(s: Scanner, body: Span, operator: Pattern['operator'], flags: string): Quoted | Block {
  const delimiter = s.text.charAt(body.end);
  // Perl removes the backslash of an escaped delimiter before it compiles the code; offsets cannot follow that.
  const isCode =
    operator === 's' && flags.includes('e') && !s.text.slice(body.start, body.end).includes(`\\${delimiter}`);
  if (isCode)
    return build.block(
      body.start - 1,
      body.end + 1,
      s.within(body, () => parseStatements(s, false)),
    );
  return quoted(s, body.start - 1, body, 'string', operator === 's' && delimiter !== "'");
}

const READLINE = /<<>>|<(?:\$?[A-Za-z_][\w:']*)?>/y;
/** `<$self->{fh}>` does not compile, since the arrow ends it; it is read as it was meant. */
const ANGLES = /<\$\w+(?:(?:->)?[{[][^<>\n]*?[}\]]|->\w+(?:\(\))?)+>|<(?:[^>\n\\]|\\.){0,4000}>/y;

export function parseAngles(s: Scanner): Expression {
  const start = s.pos;
  const read = s.match(READLINE);
  if (read) {
    s.pos += read.length;
    const name = read.replace(/[<>]/g, '');
    const handle =
      name === ''
        ? undefined
        : name.startsWith('$')
          ? build.variable(start + 1, s.pos - 1, '$', name.slice(1))
          : build.word(start + 1, name);
    return { kind: 'readline', start, end: s.pos, parent: undefined, handle };
  }
  if (startsHeredoc(s)) return parseHeredoc(s);
  const length = s.match(ANGLES)?.length ?? (s.isOpenEnded ? s.end + 1 - start : undefined);
  if (!length) throw SYNTAX_ERROR;
  s.pos = Math.min(start + length, s.end);
  return quoted(s, start, { start: start + 1, end: start + length - 1 }, 'glob', true);
}
