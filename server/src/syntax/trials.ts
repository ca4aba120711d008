// Runs a pattern of the user's on a short text of ours, where JavaScript reads that pattern as Perl does.

const POSIX_CLASSES = new Map([
  ['alnum', 'A-Za-z0-9'],
  ['alpha', 'A-Za-z'],
  ['digit', '0-9'],
  ['word', '\\w'],
  ['space', '\\s'],
]);

const READ_OTHERWISE = /\(\?[^:=!]|\[:|\\[^AzZ.\\/dwsDWSbnrtx0\W]|\\x\{/;

/** More repeats than this, or one inside another, could take for ever on a dozen characters. */
const MAX_REPEATS = 6;

/** Nothing where that cannot be done. */
export function toRegExp(pattern: string, flags: string): RegExp | undefined {
  if (pattern.length > 200) return undefined;
  const plain = (flags.includes('x') ? pattern.replace(/\s/g, '') : pattern).replace(
    /\[:(\w+):\]/g,
    (whole, name: string) => POSIX_CLASSES.get(name) ?? whole,
  );
  const bare = plain.replace(/\\.|\[[^\]]*\]/g, 'x');
  const isSlow = bare.split(/[*+{]/).length > MAX_REPEATS + 1 || /[*+?}|].*\)[*+{].*\)[*+{]|[*+}]\)[*+{]/.test(bare);
  if (isSlow || READ_OTHERWISE.test(plain)) return undefined;
  try {
    const source = plain.replace(/\\./g, (escape) => (escape === '\\A' ? '^' : /z/i.test(escape) ? '$' : escape));
    return new RegExp(source, ['g', 'i', 's'].filter((flag) => flags.includes(flag)).join(''));
  } catch {
    return undefined;
  }
}

/** Whether a pattern matches a short text, or nothing if that cannot be told. */
export function matchesText(pattern: string, flags: string, text: string): boolean | undefined {
  return toRegExp(pattern, flags)?.test(text);
}
