import { withoutComments } from './comments';
import { overComments } from './scanner';
import type { Node, Quoted, Span, Tree } from './tree';

// Slips that leave no tree of their own, and show only in how a token is spelt.

const ELEMENT_AS_HANDLE =
  /^((?:print|printf|say)\b\s*\(?\s*)(\$+\w+(?:(?:->)?(?:\{[^{}\n]*\}|\[[^[\]\n]*\])|->\w+(?:\(\))?)+)[ \t]+(?:["'$@]|(?:qq?|join|map|sprintf)\b)/;

/** An element or a method that stands as the handle, so that its statement does not parse. */
export function elementsAsHandle({ text, unparsed }: Tree): Span[] {
  return unparsed.flatMap(({ start, end }) => {
    const [, head, handle] = ELEMENT_AS_HANDLE.exec(text.slice(start, Math.min(end, start + 300))) ?? [];
    return head && handle ? { start: start + head.length, end: start + head.length + handle.length } : [];
  });
}

const READ = overComments(/\s+<(?:\$\w+)?>/y);

/** After a scalar, Perl takes the `<` of `<$in>` for a comparison. */
export function isBeforeRead({ text }: Tree, handle: Node): boolean {
  READ.lastIndex = handle.end;
  return READ.test(text);
}

const ARROW = overComments(/\s*=>/y);

export function isBeforeArrow({ text }: Tree, word: Node): boolean {
  ARROW.lastIndex = word.end;
  return ARROW.test(text);
}

/** Whether a string in double quotes is a Windows path with single backslashes. */
export function hasStrayBackslash({ text }: Tree, string: Quoted): boolean {
  const body = text.slice(string.body.start, string.body.end);
  if (!body.includes('\\')) return false;
  const single = body
    .replaceAll('\\\\', '/')
    .replace(/\\[nr0]$/, '')
    .replace(/\\[QLUlu](?=\$)|\\E(?![a-z])|\\[xN]\{|\\x[\da-f]{2}|\\[0-3][0-7]{2}/gi, '');
  // Among doubled backslashes or slashes, `\_` only ends the name of a variable, or is harmless habit.
  if (/^[\s<>+]*[a-z]:[\\/]/i.test(body))
    return /\\[^\W_]/.test(single) || (!body.includes('\\\\') && /^[\s<>+]*[a-z]:\\_/i.test(body));
  // With no drive, only a name with an extension tells a path from text that has a tab or a newline in it.
  return !body.includes('/') && !/\s/.test(body.replace(/^[\s<>+]*/, '')) && /\\[a-z]\w{2,}\.\w{1,4}$/i.test(single);
}

/** Whether a read is `<>` or `<ARGV>`, which open their arguments as two-argument `open` does. */
export const isPlainDiamond = ({ text }: Tree, { start, end }: Node): boolean =>
  /^<(?:ARGV)?>$/.test(text.slice(start, end));

const WIDE_ESCAPE = /\\(?:x\{|N\{U\+)0*[1-9a-f][\da-f]{2}/i;

/** Whether the code gives a character above 255 by its number. */
export const hasWideEscape = (tree: Tree): boolean =>
  WIDE_ESCAPE.test(tree.text) && WIDE_ESCAPE.test(withoutComments(tree));
