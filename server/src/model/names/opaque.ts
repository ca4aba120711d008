import type { Sigil, Span } from '../../syntax/tree';
import type { Names } from './names';
import type { Scopes } from './scopes';
import type { PerlSymbol } from './symbols';

/** A format, a string `eval` or what did not parse, with every name that it may hold. */
export interface OpaqueText {
  span: Span;
  packageName: string;
  words: { sigil: Sigil; name: string; lexical: PerlSymbol | undefined }[];
}

const SIGILS = ['$', '@', '%', '*'] as const;

export function opaqueText(text: string, span: Span, scopes: Scopes, packageName: string): OpaqueText {
  const words = [...new Set(text.slice(span.start, span.end).match(/\w+/g))].flatMap((name) =>
    SIGILS.map((sigil) => ({ sigil, name, lexical: scopes.find(sigil, name) })),
  );
  return { span, words, packageName };
}

/** Which package variables there are is known only once the whole file is bound. */
export function exposeMentioned(names: Names, { span, words, packageName }: OpaqueText): void {
  const symbols = words.flatMap(
    ({ sigil, name, lexical }) => lexical ?? names.symbols.findGlobal(sigil, name, packageName) ?? [],
  );
  for (const symbol of symbols) symbol.isShared = symbol.hasHiddenUses = true;
  names.mentions.set(span, symbols);
}
