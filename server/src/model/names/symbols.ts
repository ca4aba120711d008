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

/** A symbol that an earlier version of the text had stays the same object, in the same slot. */
export class SymbolTable {
  readonly all: PerlSymbol[] = [];
  private readonly bySlot: (PerlSymbol | undefined)[];
  private readonly globals = new Map<string, PerlSymbol>();
  private keys: Map<PerlSymbol, string> | undefined;
  private readonly freeSlots: number[] = [];
  /** The symbols that were taken over, with how they were exposed then. */
  private readonly exposures = new Map<PerlSymbol, number>();

  constructor(private earlier?: SymbolTable) {
    this.bySlot = (earlier?.bySlot ?? []).map((symbol, slot) => {
      if (!symbol) this.freeSlots.push(slot);
      return undefined;
    });
  }

  get slotCount(): number {
    return this.bySlot.length;
  }

  lexical(declaration: Variable, owner: Sub | undefined, scope: Span): PerlSymbol {
    const old = this.earlier?.bySlot[declaration.slot];
    const symbol =
      old?.declaration === declaration
        ? this.renew(old)
        : this.create(declaration.sigil + declaration.name, declaration);
    symbol.owner = owner;
    symbol.scope = scope;
    return symbol;
  }

  global(sigil: string, name: string, packageName = 'main', owner?: Sub): PerlSymbol {
    const key = sigil + qualify(name, packageName);
    const known = this.globals.get(key);
    if (known) return known;
    const written = sigil + name.replace(/^(?:main)?::/, '');
    const old = this.earlier?.globals.get(key);
    const symbol = old?.name === written ? this.renew(old) : this.create(written, undefined);
    symbol.owner = owner;
    this.globals.set(key, symbol);
    return symbol;
  }

  /** Takes over a symbol as it is, with its references. */
  keep(symbol: PerlSymbol): PerlSymbol {
    this.all.push(symbol);
    return (this.bySlot[symbol.slot] = symbol);
  }

  /** Lets go of the earlier version, and gives the symbols that other code can now see, or no longer can. */
  finish(): PerlSymbol[] {
    const changed: PerlSymbol[] = [];
    for (const [symbol, exposure] of this.exposures) if (exposureOf(symbol) !== exposure) changed.push(symbol);
    this.exposures.clear();
    this.earlier = undefined;
    return changed;
  }

  findGlobal(sigil: string, name: string, packageName = 'main'): PerlSymbol | undefined {
    return this.globals.get(sigil + qualify(name, packageName));
  }

  /** A package variable by its sigil and its full name. */
  globalAt(key: string): PerlSymbol | undefined {
    return this.globals.get(key);
  }

  keyOf(symbol: PerlSymbol): string | undefined {
    this.keys ??= new Map([...this.globals].map(([key, global]) => [global, key]));
    return this.keys.get(symbol);
  }

  at(slot: number): PerlSymbol | undefined {
    return this.bySlot[slot];
  }

  of(node: Variable | Word): PerlSymbol {
    const symbol = this.bySlot[node.slot];
    if (!symbol) throw new Error(`${node.name} was not bound`);
    return symbol;
  }

  private renew(symbol: PerlSymbol): PerlSymbol {
    this.exposures.set(symbol, exposureOf(symbol));
    symbol.references = [];
    symbol.isShared = symbol.hasHiddenUses = false;
    return this.keep(symbol);
  }

  private create(name: string, declaration: Variable | undefined): PerlSymbol {
    return this.keep({
      slot: this.freeSlots.pop() ?? this.bySlot.length,
      name,
      isList: !name.startsWith('$') && !name.startsWith('*'),
      isNamedGlobal: !declaration && /^.[A-Za-z]/.test(name),
      isSpecial: !declaration && /^.(?:[^A-Za-z]|ARGV$|ENV$|File::)/.test(name),
      declaration,
      scope: undefined,
      owner: undefined,
      references: [],
      isShared: false,
      hasHiddenUses: false,
    });
  }
}

const exposureOf = ({ isShared, hasHiddenUses }: PerlSymbol): number => Number(isShared) + Number(hasHiddenUses);

/** Like `memoize`. A symbol outlives a version of the text, but its list of references does so only if that is true still. */
export function perSymbol<Answer>(compute: (symbol: PerlSymbol) => Answer): (symbol: PerlSymbol) => Answer {
  const answers = new WeakMap<PerlSymbol['references'], Answer>();
  return (symbol) => {
    let answer = answers.get(symbol.references);
    if (answer === undefined && !answers.has(symbol.references))
      answers.set(symbol.references, (answer = compute(symbol)));
    return answer as Answer;
  };
}
