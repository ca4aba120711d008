import { addTo } from '../../common/collections';
import { ENGLISH_NAMES } from '../../reference/variables';
import { BUILTINS } from '../../syntax/keywords';
import { constantsIn } from '../../syntax/statements';
import type { Block, Call, Declaration, Node, Sigil, Span, Sub, Tree, Use, Variable, Word } from '../../syntax/tree';
import { forEachChild, literalText, membersOf } from '../../syntax/walk';
import { barewordsForbiddenBy, fatalFunctionsOf, importsOf } from './imports';
import { Names, type NamedSub, type Region } from './names';
import type { PerlSymbol } from './symbols';

/** Links each node to its parent and each name to its symbol, and gathers the declarations. */
export function bind(tree: Tree, autodieModules: readonly string[]): Names {
  const binder = new Binder(autodieModules);
  binder.visit(tree.root);
  const { names } = binder;
  for (const span of binder.opaqueText) {
    for (const symbol of symbolsMentioned(names, tree.text, span)) symbol.isShared = symbol.hasHiddenUses = true;
  }
  return names;
}

/** The symbols that a stretch of unparsed text may refer to. */
export function symbolsMentioned(names: Names, text: string, span: Span): PerlSymbol[] {
  const mentions = new Set(text.slice(span.start, span.end).match(/\w+/g));
  return [...mentions].flatMap((name) =>
    ['$', '@', '%', '*'].flatMap((sigil) => names.visible(sigil + name, span.start) ?? []),
  );
}

/** A table for each sigil, which saves joining it to the name at every use. */
class SigilMap<Item> {
  private readonly scalars = new Map<string, Item>();
  private readonly others = new Map<Sigil, Map<string, Item>>();

  of(sigil: Sigil): Map<string, Item> {
    if (sigil === '$') return this.scalars;
    const table = this.others.get(sigil) ?? new Map<string, Item>();
    if (table.size === 0) this.others.set(sigil, table);
    return table;
  }
}

class Binder {
  readonly names = new Names();
  /** Formats, string evals and whatever did not parse. */
  readonly opaqueText: Span[] = [];
  /** For each name, the symbols that it has in the open scopes, innermost last. */
  private readonly lexicals = new SigilMap<PerlSymbol[]>();
  private readonly declared: PerlSymbol[][] = [];
  /** A `my` takes effect only at the end of its statement. */
  private pending: [Variable, PerlSymbol][] = [];
  /** A cache of this package's globals, by the name as it is written. */
  private globals = new SigilMap<PerlSymbol>();
  private region = this.names.regionAt(0);
  private parent: Node | undefined;
  private scope: Span = { start: 0, end: 0 };
  private sub: Sub | undefined;
  private namedSub: NamedSub | undefined;

  constructor(private readonly autodieModules: readonly string[]) {}

  readonly visit = (node: Node): void => {
    const { parent } = this;
    node.parent = parent;
    this.parent = node;
    this.bindNode(node);
    this.parent = parent;
  };

  private bindNode(node: Node): void {
    switch (node.kind) {
      case 'number':
        return;
      case 'string':
        for (const part of node.parts) {
          if (part.kind === 'text') part.parent = node;
          else this.visit(part);
        }
        return;
      case 'variable':
        this.bindVariable(node);
        return;
      case 'word':
        this.refer(node, this.global('*', node.name));
        this.noteNamedTerm(node);
        return;
      case 'block':
        this.bindBlock(node);
        return;
      case 'declaration':
        this.bindDeclaration(node);
        return;
      case 'sub':
        this.bindSub(node);
        return;
      case 'if':
      case 'while':
      case 'foreach':
      case 'try':
        this.bindCompound(node);
        return;
      case 'package':
        this.inPackage(node.name, node.body, node.end);
        return;
      case 'use':
        this.bindUse(node);
        break;
      case 'call':
        this.bindCall(node);
        break;
      case 'method':
        if (node.name === 'import' || node.name === 'export_to_level') this.names.mayDefineAnything = true;
        break;
      case 'assignment':
        if (node.target.kind === 'dereference' && node.target.sigil === '*') this.names.mayDefineAnything = true;
        break;
      case 'format':
      case 'unparsed':
        this.opaqueText.push(node.kind === 'format' ? node : node.skipped);
        break;
      case 'detachedOr':
        this.names.detachedOrs.push(node);
        break;
      default:
    }
    forEachChild(node, this.visit);
  }

  private global(sigil: Sigil, name: string): PerlSymbol {
    let symbol = this.globals.of(sigil).get(name);
    if (!symbol) {
      const canonical =
        (sigil === '$' && this.names.modules.has('English') ? ENGLISH_NAMES.get(name) : undefined) ?? name;
      symbol = this.names.symbols.global(sigil, canonical, this.region.packageName, this.sub);
      this.globals.of(sigil).set(name, symbol);
    }
    return symbol;
  }

  private refer(node: Variable | Word, symbol: PerlSymbol): void {
    node.slot = symbol.slot;
    symbol.references.push(node);
    if (symbol.owner !== this.sub) symbol.isShared = true;
  }

  private bindVariable(node: Variable): void {
    const sigil = node.sigil === '$#' ? '@' : node.sigil;
    const visible = this.lexicals.of(sigil).get(node.name);
    const symbol = (visible?.length ? visible[visible.length - 1] : undefined) ?? this.global(sigil, node.name);
    this.refer(node, symbol);
    const { parent } = node;
    if (parent?.kind === 'unary' && parent.operator === '\\' && sigil !== '*') symbol.isShared = true;
  }

  private bindDeclaration(node: Declaration): void {
    const mark = this.declared.length;
    for (const target of node.keyword === 'local' ? [] : membersOf(node.target)) {
      if (target.kind !== 'variable') continue;
      const name = target.sigil + target.name;
      const symbol =
        node.keyword === 'our'
          ? this.global(target.sigil, target.name)
          : this.names.symbols.add(name, this.sub, target, { start: node.start, end: this.scope.end });
      if (node.keyword === 'state' || node.keyword === 'field') symbol.isShared = true;
      this.pending.push([target, symbol]);
      this.declare(target, symbol);
    }
    this.visit(node.target);
    this.undeclare(mark);
  }

  private declare({ sigil, name }: Variable, symbol: PerlSymbol): void {
    this.declared.push(addTo(this.lexicals.of(sigil), name, symbol));
  }

  private undeclare(mark: number): void {
    while (this.declared.length > mark) this.declared.pop()?.pop();
  }

  private flushPending(): void {
    if (this.pending.length === 0) return;
    for (const [variable, symbol] of this.pending) this.declare(variable, symbol);
    this.pending = [];
  }

  private inScope(node: Span, bindChildren: () => void): void {
    const { scope, pending, region } = this;
    const mark = this.declared.length;
    this.scope = node;
    this.pending = [];
    bindChildren();
    this.undeclare(mark);
    this.scope = scope;
    this.pending = pending;
    if (this.region !== region) this.enterRegion({ ...region, start: node.end });
  }

  private bindInTurn(node: Node): void {
    forEachChild(node, (child) => {
      if (child.kind === 'block') this.flushPending();
      this.visit(child);
      this.flushPending();
    });
  }

  private bindBlock(node: Block): void {
    this.inScope(node, () => {
      for (const statement of node.statements) {
        this.visit(statement);
        this.flushPending();
      }
    });
  }

  private bindCompound(node: Extract<Node, { kind: 'if' | 'while' | 'foreach' | 'try' }>): void {
    const body = node.kind === 'if' ? node.branches[0].body : node.body;
    if (body.kind !== 'block') forEachChild(node, this.visit);
    else if (node.kind !== 'if')
      this.inScope(node, () => {
        this.bindInTurn(node);
      });
    else {
      this.inScope(node, () => {
        for (const branch of node.branches) {
          branch.parent = node;
          this.parent = branch;
          this.bindInTurn(branch);
        }
        this.parent = node;
        if (node.otherwise) this.visit(node.otherwise);
      });
    }
  }

  private bindSub(node: Sub): void {
    const { sub, namedSub, names } = this;
    if (node.name) {
      const name = names.qualify(node.name, node.start);
      this.namedSub = { node, calls: [] };
      if (node.body ?? !names.subs.has(name)) names.subs.set(name, this.namedSub);
      if (name.endsWith('::AUTOLOAD')) names.mayDefineAnything = true;
    }
    names.allSubs.push(node);
    this.sub = node;
    this.inScope(node, () => {
      this.bindInTurn(node);
    });
    this.sub = sub;
    this.namedSub = namedSub;
  }

  private enterRegion(region: Region): void {
    if (region.packageName !== this.region.packageName) this.globals = new SigilMap();
    this.region = region;
    this.names.regions.push(region);
  }

  private inPackage(packageName: string, body: Block | undefined, end: number): void {
    const outer = this.region;
    // autodie replaces the builtins of one package only.
    const fatal = packageName === outer.packageName ? outer.fatal : new Set<string>();
    this.enterRegion({ ...outer, start: body?.start ?? end, packageName, fatal });
    if (!body) return;
    this.visit(body);
    this.enterRegion({ ...outer, start: end });
  }

  private bindUse(use: Use): void {
    const { names, region } = this;
    const qualified = (name: string): string => names.qualify(name, use.start);
    names.uses.push(use);
    names.modules.add(use.module);
    const imports = importsOf(use);
    names.mayDefineAnything ||= imports.isOpen;
    for (const name of imports.names) names.importedFrom.set(qualified(name), use.module);
    const forbidsBarewords = barewordsForbiddenBy(use);
    if (forbidsBarewords !== undefined) this.enterRegion({ ...region, start: use.end, forbidsBarewords });
    const isHouseModule = use.keyword === 'use' && this.autodieModules.includes(use.module);
    if (use.module === 'autodie' || isHouseModule) {
      const listed = fatalFunctionsOf(isHouseModule ? { ...use, args: undefined } : use);
      const fatal =
        use.keyword === 'use'
          ? [...region.fatal, ...listed]
          : [...region.fatal].filter((name) => !listed.includes(name));
      this.enterRegion({ ...region, start: use.end, fatal: new Set(fatal) });
    } else if (use.module === 'Fatal') {
      for (const name of fatalFunctionsOf(use)) names.fatalEverywhere.add(qualified(name));
    } else if (use.module === 'open' || use.module === 'utf8::all') {
      this.enterRegion({ ...region, start: use.end, hasDefaultLayers: true });
    } else if (use.module === 'constant') {
      const constants = constantsIn(use.args);
      names.mayDefineAnything ||= constants.length === 0;
      for (const [name, value] of constants) names.constants.set(qualified(name), value);
    }
  }

  private bindCall(call: Call): void {
    const { names } = this;
    const [argument] = call.args;
    if (call.prefix === '&' || !BUILTINS.has(call.name)) {
      this.noteNamedTerm(call);
    } else if (call.name === 'require' && argument?.kind === 'string' && argument.form === 'bare') {
      names.modules.add(literalText(argument) ?? '');
    } else if ((call.name === 'require' && argument?.kind !== 'number') || call.name === 'do') {
      names.mayDefineAnything = names.loadsOtherFiles = true;
    } else if (call.name === 'eval') {
      names.mayDefineAnything = true;
      if (argument) this.opaqueText.push(argument.kind === 'string' ? argument.body : argument);
    }
  }

  private noteNamedTerm(term: Call | Word): void {
    this.names.namedTerms.push(term);
    this.namedSub?.calls.push(term);
  }
}
