import { addTo } from '../../common/collections';
import type { Row } from '../../reference/row';
import { subAround } from '../../syntax/position';
import { lastFrom } from '../../syntax/sorted';
import type { Call, Expression, Node, Quoted, Span, Statement, Sub, Use, Word } from '../../syntax/tree';
import type { SpecialSymbols } from './special';
import { perSymbol, qualify, type PerlSymbol, type SymbolTable } from './symbols';
import type { Callee, Footprint, Unit } from './units';

/** What holds for the code from one offset until the next region. */
export interface Region {
  start: number;
  packageName: string;
  /** The builtins that `autodie` covers here. */
  fatal: ReadonlySet<string>;
  /** Whether `use open` sets default layers. */
  hasDefaultLayers: boolean;
  /** Whether those decode and encode, in both directions. */
  defaultsToText?: boolean;
  /** Whether the feature `bareword_filehandles` is off. */
  forbidsBarewords: boolean;
}

const isUsedAsGlob = perSymbol(({ references }: PerlSymbol) => references.some(({ kind }) => kind === 'variable'));

/** A character that a data file has in its lines, and that a script does not expect. */
export interface Invisible {
  kind: 'carriage' | 'mark';
  /** The offsets of the reads that get it. */
  reads: ReadonlySet<number>;
  /** Those of the reads that are known not to. */
  cleanReads: ReadonlySet<number>;
  /** The first lines of the file of each read. */
  samples: ReadonlyMap<number, readonly string[]>;
}

/** All that can be told from declarations alone: scopes, packages, pragmas, imports and subs. */
export class Names {
  readonly regions: Region[] = [
    { start: 0, packageName: 'main', fatal: new Set(), hasDefaultLayers: false, forbidsBarewords: false },
  ];
  readonly uses: Use[] = [];
  /** Modules named by `use` or `require`. */
  readonly modules = new Set<string>();
  /** The rest is keyed by qualified name. */
  readonly subs = new Map<string, Unit>();
  readonly importedFrom = new Map<string, string>();
  readonly constants = new Map<string, Expression | undefined>();
  readonly fatalEverywhere = new Set<string>();
  /** Barewords and calls of anything but a builtin. */
  readonly namedTerms: (Call | Word)[] = [];
  /** The code outside subs, and then every sub, named or not. */
  readonly units = new Map<Sub | undefined, Unit>();
  readonly footprints = new Map<Sub, Footprint>();
  /** The symbols that each stretch of text which is not parsed may refer to. */
  readonly mentions = new Map<Span, PerlSymbol[]>();
  /** The outermost statements but the subs. */
  statements: readonly Statement[] = [];
  /** Each `require` and `do` of a module or a file. */
  readonly loads: Call[] = [];
  /** Each `redo`, and each `goto` to a label, which may be worked out as it runs. */
  readonly gotos: Call[] = [];
  /** Strings that are all of a condition. */
  readonly testedStrings: Quoted[] = [];
  /** Statements that start with `or`. */
  readonly detachedOrs: Span[] = [];
  /** Whether a module, a string `eval`, `AUTOLOAD` or a glob assignment may define any name at all. */
  mayDefineAnything = false;
  /** The same, but for what it loads. */
  definesAtRunTime = false;
  /** Whether code that is not in this file shares its packages. */
  loadsOtherFiles = false;
  /** What `use open ':std'` makes of the standard handles: text, or something that is not known. */
  standardLayers: 'text' | 'unknown' | undefined;
  /** Whether the file is looked at as a library, so that other code can see all its globals. */
  isLoaded = false;
  /** If set, the walks follow this in place of the newline. */
  invisible: Invisible | undefined;
  /** Whether the walks keep what an audit shows: what each value is called, and all that it comes from. */
  labelsValues = false;
  /** The last answer for each name, since a new string is slow to look up. */
  private readonly qualified = new Map<string, { packageName: string; full: string }>();

  special!: SpecialSymbols;

  constructor(
    readonly symbols: SymbolTable,
    readonly userRows: ReadonlyMap<string, Row>,
  ) {}

  get allSubs(): Sub[] {
    return [...this.units.keys()].filter((sub) => sub !== undefined);
  }

  unitOf(callee: Callee): Unit | undefined {
    return typeof callee === 'string' ? this.subs.get(callee) : this.units.get(callee);
  }

  unitAround(node: Node): Unit {
    return this.units.get(subAround(node)) as Unit;
  }

  regionAt(offset: number): Region {
    return lastFrom(this.regions, offset) as Region;
  }

  qualify(name: string, offset: number): string {
    const { packageName } = this.regionAt(offset);
    const known = this.qualified.get(name);
    if (known?.packageName === packageName) return known.full;
    const full = qualify(name, packageName);
    this.qualified.set(name, { packageName, full });
    return full;
  }

  subCalledBy(term: Call | Word): Unit | undefined {
    // `new Class(...)` is a method of that class.
    if (this.subs.size === 0 || (term.name === 'new' && term.kind === 'call' && !term.hasParens)) return undefined;
    return this.subs.get(this.qualify(term.name, term.start));
  }

  moduleOf(name: string, offset: number): string | undefined {
    return this.importedFrom.get(this.qualify(name, offset));
  }

  isDefined(name: string, offset: number): boolean {
    const full = this.qualify(name, offset);
    if (this.subs.has(full) || this.importedFrom.has(full) || this.constants.has(full)) return true;
    const glob = this.symbols.findGlobal('*', full);
    return glob !== undefined && isUsedAsGlob(glob);
  }

  /** Whether a failure of this builtin dies by itself. */
  isFatal(name: string, offset: number): boolean {
    return this.regionAt(offset).fatal.has(name) || this.fatalEverywhere.has(this.qualify(name, offset));
  }

  /** The variable that a name would mean at an offset, if the file has one. */
  visible(name: string, offset: number): PerlSymbol | undefined {
    const lexicals = this.lexicalsNamed(name);
    let lexical = lastFrom(lexicals, offset);
    while (lexical && lexical.end < offset) lexical = lexical.outer;
    return lexical?.symbol ?? this.symbols.findGlobal(name.charAt(0), name.slice(1), this.regionAt(offset).packageName);
  }

  /** Whether a lexical of this name is declared in a span. */
  isDeclaredIn(name: string, { start, end }: Span): boolean {
    return (lastFrom(this.lexicalsNamed(name), end - 1)?.symbol.declaration?.start ?? -1) >= start;
  }

  private lexicals: Map<string, Lexical[]> | undefined;

  private lexicalsNamed(name: string): Lexical[] {
    return (this.lexicals ??= lexicalsByName(this.symbols.all)).get(name) ?? [];
  }
}

/** The scope of a lexical, with the one of the same name that it hides. */
interface Lexical extends Span {
  symbol: PerlSymbol;
  outer: Lexical | undefined;
}

function lexicalsByName(symbols: PerlSymbol[]): Map<string, Lexical[]> {
  const byName = new Map<string, Lexical[]>();
  const scoped = symbols.flatMap((symbol) =>
    symbol.scope ? [{ start: symbol.scope.start, end: symbol.scope.end, symbol }] : [],
  );
  for (const { start, end, symbol } of scoped.sort((a, b) => a.start - b.start)) {
    let outer = byName.get(symbol.name)?.at(-1);
    while (outer && outer.end <= end) outer = outer.outer;
    addTo(byName, symbol.name, { start, end, symbol, outer });
  }
  return byName;
}
