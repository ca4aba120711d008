// Questions about the text of a regular expression. Where in doubt, each gives the answer that leads to silence.

const WORD_ATOM = String.raw`(?:\\[dw]|\\[.:=+@/,-]|[\w/,:=@%-]|\[(?!\^)(?:\\[dw.+/-]|\[:(?:alnum|alpha|digit|xdigit|upper|lower):\]|[\w./,:=+@%~-])+\])`;
const WORD_SYNTAX = new RegExp(String.raw`${WORD_ATOM}|\(\?:|\{\d*,?\d*\}|[()|?*+]`, 'g');

/** Whether all that a pattern matches is free of whitespace and shell syntax. */
function matchesOnlyWords(pattern: string): boolean {
  return pattern.replace(WORD_SYNTAX, '') === '';
}

export function acceptsOnlyWords(pattern: string): boolean {
  const inner = /^(?:\^|\\A)(.*)(?:\$|\\[zZ])$/.exec(pattern)?.[1];
  return inner !== undefined && matchesOnlyWords(inner);
}

export type Capture = 'word' | 'blankless' | 'any';

const kindOf = (group: string): Capture =>
  matchesOnlyWords(group)
    ? 'word'
    : matchesOnlyWords(group.replace(/\\S|\[\^[^\]]*\\s[^\]]*\]/g, ''))
      ? 'blankless'
      : 'any';

/** What each capture group holds. Nested groups are not followed. */
export function kindsOfCaptures(pattern: string): Capture[] {
  const plain = pattern.replace(/\\[()]/g, ' ');
  const groups = Array.from(plain.matchAll(/\((?!\?)([^()]*)\)/g), (match) => kindOf(match[1] ?? ''));
  return groups.length === plain.match(/\((?!\?)/g)?.length ? groups : [];
}

export const seeksOnlyBlanks = (pattern: string): boolean => /^(?:\\s| |\[(?:\\[stnr]| )+\])[*+]?$/.test(pattern);

/** Whether a pattern looks for the characters that make a value unsafe in a command or a glob. */
export function seeksUnsafeCharacters(pattern: string): boolean {
  return /\[\^|\\W|[;&`'" ]|\\\||\\s(?![*+]?(?:\$|\\[zZ]))/.test(pattern.replace(/^(?:\^|\\A)\\s[*+]/, ''));
}

/** Whether a substitution takes all of those out. */
export const removesUnsafeCharacters = (pattern: string, flags: string): boolean =>
  flags.includes('g') && seeksUnsafeCharacters(pattern) && !seeksOnlyBlanks(pattern);

const ATOM = /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\\(?:[0-7]+|x[\da-fA-F]{1,2}|c.|\w\{[^}]*\}|.)|\(\?[:\w-]*:|[^]/g;
const QUANTIFIER = /^(?:[*+?]|\{\d*,?\d*\})[?+]?/;

/** A character from the blank up, by its number. */
export const PRINTABLE_ESCAPE =
  /\\(?:x[2-9a-f][\da-f]|x\{0*(?:[2-9a-f][\da-f]|[1-9a-f][\da-f]{2,})\}|[1-3][0-7]{2}|N\{U\+[1-9a-f][\da-f]{3}\})/gi;

const isPrintableEscape = (atom: string): boolean => atom.replace(PRINTABLE_ESCAPE, '') === '';

/** The atoms of a pattern that has no alternatives and no repeated group; nothing for any other. */
function atomsOf(pattern: string, flags: string): { takesNewline: boolean; isOptional: boolean }[] | undefined {
  // Between slashes, `$/` is written `$\/`.
  if (pattern.length > 200 || flags.includes('x') || /\(\?[^:]|\$\\\//.test(pattern)) return undefined;
  const atoms = [];
  let isPlain = true;
  for (let at = 0; at < pattern.length;) {
    ATOM.lastIndex = at;
    const atom = ATOM.exec(pattern)?.[0] ?? '';
    const quantifier = QUANTIFIER.exec(pattern.slice(at + atom.length))?.[0] ?? '';
    at += atom.length + quantifier.length;
    if (atom === '|' || (atom === ')' && quantifier)) isPlain = false;
    if (/^(?:[()|^$]|\\[bBAZ])/.test(atom)) continue;
    const takesNewline =
      !isPrintableEscape(atom) &&
      (/^\[\^|\[:|\\[^dwStr\W]|[^ -~\t]/.test(atom) || (atom === '.' && flags.includes('s')));
    atoms.push({ takesNewline, isOptional: /^[*?]|^\{0?,|^\{0\}/.test(quantifier) });
  }
  return isPlain || atoms.every(({ takesNewline }) => !takesNewline) ? atoms : undefined;
}

export const seeksIndent = (pattern: string): boolean => /^(?:\^|\\A)\\s[*+]?$/.test(pattern);

/** Whether no match of a pattern can take the newline at the end of a line that has more in it. */
export function sparesLineEnd(pattern: string, flags: string): boolean {
  if (seeksIndent(pattern)) return true;
  const atoms = atomsOf(pattern, flags);
  return (
    atoms !== undefined && !atoms.findLast(({ takesNewline, isOptional }) => takesNewline || !isOptional)?.takesNewline
  );
}

/** Whether every match of a pattern has something in it that is no newline. */
export function needsMoreThanNewline(pattern: string, flags: string): boolean {
  return atomsOf(pattern, flags)?.some(({ takesNewline, isOptional }) => !takesNewline && !isOptional) ?? false;
}

/** Whether a pattern is tied to the start of a text, and to its end. */
export const anchorsOf = (pattern: string): [boolean, boolean] => [
  /^\(*(?:\^|\\A)/.test(pattern),
  /(?<!\\)(?:\$|\\[zZ])\)*$/.test(pattern),
];

/** `s///ee` runs what its replacement gives, as a string `eval` does. */
export const runsItsResult = ({ operator, flags }: { operator: string; flags: string }): boolean =>
  operator === 's' && /e.*e/.test(flags);
