export const CGI_NAME = /\.f?cgi$/i;
export const PERL_SHEBANG = /^#![^\n]*\bperl(?!6)/i;

/** A CGI script can be in any language, and then its first line says so. */
export function isForeignCgi(name: string, text: string): boolean {
  return CGI_NAME.test(name) && text.startsWith('#!') && !PERL_SHEBANG.test(text.slice(0, 256));
}
