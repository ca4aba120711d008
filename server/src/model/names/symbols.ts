import type { Span, Sub, Variable, Word } from '../../syntax/tree';

/** One variable, or one bareword name. */
export interface PerlSymbol {
  slot: number;
  /** With its sigil, and `*` for a bareword. It has no package, unless it was first written with one. */
  name: string;
  isList: boolean;
  /** A package variable whose name starts with a letter. */
  isNamedGlobal: boolean;
  /** A package variable that Perl or a module may fill: `$1`, `@_`, `%ENV`, `$File::Find::name`. */
  isSpecial: boolean;
  /** Where a lexical is declared; a package variable has no declaration. */
  declaration: Variable | undefined;
  /** Where a lexical can be seen, and lives. */
  scope: Span | undefined;
  /** The sub that it first appears in. */
  owner: Sub | undefined;
  references: (Variable | Word)[];
  /** Whether code that the flow does not see may use it: another sub, a reference, a format, a string `eval`. */
  isShared: boolean;
  /** Whether some use of it is missing from `references`. */
  hasHiddenUses: boolean;
}

/** Names that Perl keeps in `main` whatever the package. */
const ALWAYS_IN_MAIN = /^(?:[^A-Za-z_:]|_$|(?:ENV|INC|ARGV|ARGVOUT|SIG|STDIN|STDOUT|STDERR)$)/;

export function qualify(name: string, packageName: string): string {
  if (name.includes('::') || (name.length > 1 && name.includes("'"))) {
    const full = name.replaceAll("'", '::');
    return full.startsWith('::') ? `main${full}` : full;
  }
  return `${ALWAYS_IN_MAIN.test(name) ? 'main' : packageName}::${name}`;
}

export class SymbolTable {
  readonly all: PerlSymbol[] = [];
  private readonly globals = new Map<string, PerlSymbol>();

  add(name: string, owner: Sub | undefined, declaration?: Variable, scope?: Span): PerlSymbol {
    const symbol = {
      slot: this.all.length,
      name,
      isList: !name.startsWith('$') && !name.startsWith('*'),
      isNamedGlobal: !declaration && /^.[A-Za-z]/.test(name),
      isSpecial: !declaration && /^.(?:[^A-Za-z]|ARGV$|ENV$|File::)/.test(name),
      declaration,
      scope,
      owner,
      references: [],
      isShared: false,
      hasHiddenUses: false,
    };
    this.all.push(symbol);
    return symbol;
  }

  global(sigil: string, name: string, packageName = 'main', owner?: Sub): PerlSymbol {
    const key = sigil + qualify(name, packageName);
    let symbol = this.globals.get(key);
    if (!symbol) this.globals.set(key, (symbol = this.add(sigil + name.replace(/^(?:main)?::/, ''), owner)));
    return symbol;
  }

  findGlobal(sigil: string, name: string, packageName = 'main'): PerlSymbol | undefined {
    return this.globals.get(sigil + qualify(name, packageName));
  }

  of(node: Variable | Word): PerlSymbol {
    const symbol = this.all[node.slot];
    if (!symbol) throw new Error(`${node.name} was not bound`);
    return symbol;
  }
}
