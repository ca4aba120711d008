import { words } from './keywords';
import { isDigit, isWordPart, type Scanner } from './scanner';

/** Perl's precedence, loosest first. */
export const enum Precedence {
  Or = 1,
  And,
  Not,
  Comma,
  Assignment,
  Ternary,
  Range,
  LogicalOr,
  LogicalAnd,
  BitOr,
  BitAnd,
  Equality,
  Relational,
  Isa,
  NamedUnary,
  Shift,
  Additive,
  Multiplicative,
  Binding,
  Unary,
  Power,
  Increment,
}

export function tighterThan(precedence: Precedence): Precedence {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the levels are numbered in order
  return precedence + 1;
}

export interface Infix {
  token: string;
  precedence: Precedence;
  /** Whether it may leave its right side unevaluated. */
  isLogical: boolean;
}

const LEVELS: [Precedence, string][] = [
  [Precedence.Or, 'or xor'],
  [Precedence.And, 'and'],
  [Precedence.Comma, ', =>'],
  [Precedence.Assignment, '= += -= *= /= .= %= x= &= |= ^= **= <<= >>= ||= &&= //= ^^= &.= |.= ^.='],
  [Precedence.Ternary, '?'],
  [Precedence.Range, '.. ...'],
  [Precedence.LogicalOr, '|| // ^^'],
  [Precedence.LogicalAnd, '&&'],
  [Precedence.BitOr, '| ^ |. ^.'],
  [Precedence.BitAnd, '& &.'],
  [Precedence.Equality, '== != <=> eq ne cmp ~~'],
  [Precedence.Relational, '< > <= >= lt gt le ge'],
  [Precedence.Isa, 'isa'],
  [Precedence.Shift, '<< >>'],
  [Precedence.Additive, '+ - .'],
  [Precedence.Multiplicative, '* / % x'],
  [Precedence.Binding, '=~ !~'],
  [Precedence.Power, '**'],
  [Precedence.Increment, '++ --'],
];

const LOGICAL = new Set(words('or and || && //'));
const INFIXES = LEVELS.flatMap(([precedence, tokens]) =>
  words(tokens).map((token) => ({ token, precedence, isLogical: LOGICAL.has(token) })),
);
INFIXES.sort((a, b) => b.token.length - a.token.length);
const BY_FIRST_CODE = Array.from({ length: 128 }, (_, code) => INFIXES.filter((it) => it.token.charCodeAt(0) === code));

/** The operator that comes next, if one does. It consumes nothing. */
export function peekInfix(s: Scanner): Infix | undefined {
  s.peek();
  const { pos } = s;
  const first = s.codeAt(pos);
  const candidates = first < 128 ? BY_FIRST_CODE[first] : undefined;
  if (!candidates) return undefined;
  for (const infix of candidates) {
    const { token } = infix;
    if (token.length > 1 && !s.continuesWith(token)) continue;
    if (!isWordPart(first)) return infix;
    const next = s.codeAt(pos + token.length);
    if (token === 'x=' || !isWordPart(next) || (token === 'x' && isDigit(next))) return infix;
  }
  return undefined;
}
