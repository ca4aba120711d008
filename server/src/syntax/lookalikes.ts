// The characters that a web page or a word processor puts in place of plain ones. From U+DC80 up they are the bytes
// of Windows-1252, as a file that is not UTF-8 is decoded.

export const PASTED_BLANKS =
  '\xa0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000\udca0';
export const INVISIBLES = '\u200b\u200e\u200f\u2060\ufeff';
export const SINGLE_QUOTES = '\u2018\u2019\u201a\u2032\udc91\udc92';
export const DOUBLE_QUOTES = '\u201c\u201d\u201e\u2033\udc93\udc94';
export const DASHES = '\u2011\u2013\u2014\u2212\udc96';

const codesOf = (text: string): ReadonlySet<number> => new Set(Array.from(text, (char) => char.charCodeAt(0)));

/** The parser steps over these, so that the code around them is still checked. */
export const SKIPPED = codesOf(PASTED_BLANKS + INVISIBLES);

/** The stray bytes are left out, since in another encoding they are letters. */
export const NEVER_IN_WORDS = codesOf(
  (PASTED_BLANKS + INVISIBLES + SINGLE_QUOTES + DOUBLE_QUOTES + DASHES).replace(/[\udc91-\udc96]/gu, ''),
);
