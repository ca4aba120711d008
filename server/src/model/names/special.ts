import type { PerlSymbol, SymbolTable } from './symbols';

/** The variables that Perl uses without a word of the text naming them. */
export interface SpecialSymbols {
  topic: PerlSymbol;
  arguments: PerlSymbol;
  separator: PerlSymbol;
  lastStat: PerlSymbol;
  /** What `select` sets. It has no name in Perl. */
  selected: PerlSymbol;
  /** `$_[0]` and the next few. */
  aliases: PerlSymbol[];
}

export function specialSymbols(symbols: SymbolTable): SpecialSymbols {
  const special = {
    topic: symbols.global('$', '_'),
    arguments: symbols.global('@', '_'),
    separator: symbols.global('$', '/'),
    lastStat: symbols.global('*', '_'),
    selected: symbols.global('*', '<selected>'),
    aliases: [0, 1, 2, 3].map((index) => symbols.global('$', `_[${String(index)}]`)),
  };
  special.lastStat.isShared = special.selected.isShared = true;
  special.separator.isShared = special.arguments.isShared = false;
  return special;
}
