// A version of Perl 5 is known by its middle number: 14 for 5.14.2, and 5 for 5.005.

/** For a file of which nothing says otherwise. */
export const DEFAULT_PERL = 26;

/** The first Perl that has each thing that a fix may write. */
export const SINCE = {
  threeArgumentOpen: 6,
  lexicalHandle: 6,
  layers: 8,
  listPipe: 8,
  fileTemp: 8,
  bsdGlob: 8,
  // These two came in 5.10.1.
  autodie: 12,
  removeTree: 12,
  /** Before it, `mv` was `move`, and kept no permissions. */
  moveWithPermissions: 12,
  /** Before it, they need `use IO::Handle`. */
  handleMethods: 14,
  doubleDiamond: 22,
};

/** It takes `v5.10.1`, `5.10.1`, `5.010001` and `5.10`. */
export function readPerlVersion(text: string): number | undefined {
  const [, v, digits, third] = /^(v)?5\.(\d[\d_]*)(\.\d+)?$/.exec(text.trim()) ?? [];
  if (digits === undefined) return undefined;
  const isDecimal = !v && !third && digits.startsWith('0');
  const minor = parseInt(isDecimal ? digits.padEnd(3, '0').slice(0, 3) : digits);
  return minor < 100 ? minor : undefined;
}

export const nameOfPerl = (minor: number): string => `5.${minor < 6 ? '00' : ''}${String(minor)}`;
