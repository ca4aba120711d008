import { userRows, type UserFunctions } from '../../reference/userRows';
import { ENGLISH_NAMES } from '../../reference/variables';
import { BUILTINS } from '../../syntax/keywords';
import { runsItsResult } from '../../syntax/patterns';
import type {
  Block,
  Call,
  Declaration,
  Expression,
  Node,
  Quoted,
  Sigil,
  Span,
  Sub,
  Tree,
  Use,
  Variable,
  Word,
} from '../../syntax/tree';
import { forEachChild, literalText, membersOf } from '../../syntax/walk';
import { Names, type Region } from './names';
import { exposeMentioned, opaqueText, type OpaqueText } from './opaque';
import { applyUse } from './pragmas';
import { restampChanged } from './rebind';
import { isModification } from './references';
import { Scopes, SigilMap } from './scopes';
import { specialSymbols } from './special';
import { SymbolTable, type PerlSymbol } from './symbols';
import { isFileCall, isFileMethod, isFileName, isSelf, type Footprint, type Unit } from './units';

export interface BindOptions extends Partial<Pick<Names, 'isLoaded' | 'invisible' | 'labelsValues'>> {
  /** Modules that turn on `autodie` for the code that uses them. */
  autodieModules?: readonly string[];
  functions?: UserFunctions;
}

const NO_FUNCTIONS: UserFunctions = {};

/**
 * Links each node to its parent and each name to its symbol, and gathers the declarations. `earlier` are the names of
 * the version that the tree took its nodes from, and are used up.
 */
export function bind(
  tree: Tree,
  { autodieModules = [], functions = NO_FUNCTIONS, isLoaded = false, invisible, labelsValues = false }: BindOptions,
  earlier?: Names,
): Names {
  const binder = new Binder(tree.text, autodieModules, userRows(functions), earlier);
  binder.visit(tree.root);
  const { names } = binder;
  names.statements = tree.root.statements.filter(({ kind }) => kind !== 'sub');
  for (const text of binder.opaqueText) exposeMentioned(names, text);
  names.special = specialSymbols(names.symbols);
  Object.assign(names, { isLoaded, invisible, labelsValues });
  if (isLoaded) names.loadsOtherFiles = names.special.topic.isShared = true;
  restampChanged(names, earlier);
  return names;
}

class Binder {
  readonly names: Names;
  readonly opaqueText: OpaqueText[] = [];
  private readonly scopes = new Scopes();
  /** A `my` takes effect only at the end of its statement. */
  private pending: [Variable, PerlSymbol][] = [];
  /** A cache of this package's globals, by the name as it is written. */
  private globals = new SigilMap<PerlSymbol>();
  private region: Region;
  private parent: Node | undefined;
  private scope: Span = { start: 0, end: 0 };
  private unit: Unit;
  /** Nothing outside an outermost sub, and in one that declares something for the whole file. */
  private footprint: Footprint | undefined;

  constructor(
    private readonly text: string,
    private readonly autodieModules: readonly string[],
    rows: Names['userRows'],
    private readonly earlier: Names | undefined,
  ) {
    this.names = new Names(new SymbolTable(earlier?.symbols), rows);
    this.region = this.names.regionAt(0);
    this.unit = this.addUnit(undefined, undefined, undefined);
  }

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
        if (node.parent?.kind === 'branch') this.noteTestedString(node);
        for (const part of node.parts) {
          if (part.kind === 'text') part.parent = node;
          else this.visit(part);
        }
        return;
      case 'list':
      case 'anonymousArray':
      case 'anonymousHash':
        for (const item of node.items) this.visitItem(node, item);
        return;
      case 'variable':
        this.bindVariable(node);
        return;
      case 'word':
        this.refer(node, this.global('*', node.name));
        this.noteNamedTerm(node);
        this.unit.touchesFiles ||= isFileName(this.names, node.name);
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
        this.footprint = undefined;
        this.inPackage(node.name, node.body, node.end);
        return;
      case 'use':
        this.footprint = undefined;
        this.bindUse(node);
        break;
      case 'call':
        this.bindCall(node);
        break;
      case 'method':
        if (node.name === 'import' || node.name === 'export_to_level') this.allowAnyName();
        this.unit.methods.push(node);
        this.unit.touchesFiles ||= isFileMethod(this.names, node);
        break;
      case 'subscript':
        this.unit.fillsFields ||= isSelf(node.base) && isModification(node);
        break;
      case 'assignment':
        if (node.target.kind === 'dereference' && node.target.sigil === '*') this.allowAnyName();
        break;
      case 'readline':
      case 'glob':
      case 'command':
      case 'fileTest':
        this.unit.touchesFiles = true;
        break;
      case 'pattern':
        if (runsItsResult(node)) this.allowAnyName();
        break;
      case 'format':
        this.noteOpaque(node);
        break;
      case 'unparsed':
        this.noteOpaque(node.skipped);
        // Which of its words are variables is not written down in its nodes.
        this.unit.stamp = {};
        break;
      case 'detachedOr':
        this.footprint = undefined;
        this.unit.touchesFiles = true;
        this.names.detachedOrs.push(node);
        break;
      default:
    }
    forEachChild(node, this.visit);
  }

  /** Most of a large file is tables of literals. */
  private visitItem(list: Node, item: Expression): void {
    const text = item.kind === 'string' && item.parts.length === 1 ? item.parts[0] : undefined;
    if (text?.kind === 'text') text.parent = item;
    if (text?.kind === 'text' || item.kind === 'number') item.parent = list;
    else this.visit(item);
  }

  private noteTestedString(node: Quoted): void {
    this.names.testedStrings.push(node);
    this.footprint = undefined;
  }

  private allowAnyName(): void {
    this.names.mayDefineAnything = this.names.definesAtRunTime = true;
    this.footprint = undefined;
  }

  private noteOpaque(span: Span): void {
    this.opaqueText.push(opaqueText(this.text, span, this.scopes, this.region.packageName));
    this.footprint = undefined;
  }

  private global(sigil: Sigil, name: string): PerlSymbol {
    let symbol = this.globals.of(sigil).get(name);
    if (!symbol) {
      const canonical =
        (sigil === '$' && this.names.modules.has('English') ? ENGLISH_NAMES.get(name) : undefined) ?? name;
      symbol = this.names.symbols.global(sigil, canonical, this.region.packageName, this.unit.sub);
      this.globals.of(sigil).set(name, symbol);
    }
    return symbol;
  }

  private refer(node: Variable | Word, symbol: PerlSymbol): void {
    const { unit, footprint } = this;
    if (node.slot >= 0 && node.slot !== symbol.slot) unit.stamp = {};
    node.slot = symbol.slot;
    symbol.references.push(node);
    if (symbol.owner !== unit.sub) symbol.isShared = true;
    if (footprint && (symbol.declaration?.start ?? -1) < footprint.start) {
      footprint.outward.push(node);
      footprint.outwardUnits.push(unit);
    }
  }

  private bindVariable(node: Variable): void {
    const sigil = node.sigil === '$#' ? '@' : node.sigil;
    const symbol = this.scopes.find(sigil, node.name) ?? this.global(sigil, node.name);
    this.refer(node, symbol);
    const { parent } = node;
    if (parent?.kind === 'unary' && parent.operator === '\\' && sigil !== '*') symbol.isShared = true;
  }

  private bindDeclaration(node: Declaration): void {
    const mark = this.scopes.mark;
    for (const target of node.keyword === 'local' ? [] : membersOf(node.target)) {
      if (target.kind !== 'variable') continue;
      const symbol =
        node.keyword === 'our'
          ? this.global(target.sigil, target.name)
          : this.names.symbols.lexical(target, this.unit.sub, { start: node.start, end: this.scope.end });
      if (node.keyword === 'our') this.footprint = undefined;
      this.footprint?.locals.push(symbol);
      if (node.keyword === 'state' || node.keyword === 'field') symbol.isShared = true;
      this.pending.push([target, symbol]);
      this.scopes.declare(target, symbol);
    }
    this.visit(node.target);
    this.scopes.undeclare(mark);
  }

  private flushPending(): void {
    if (this.pending.length === 0) return;
    for (const [variable, symbol] of this.pending) this.scopes.declare(variable, symbol);
    this.pending = [];
  }

  private inScope(node: Span, bindChildren: () => void): void {
    const { scope, pending, region } = this;
    const mark = this.scopes.mark;
    this.scope = node;
    this.pending = [];
    bindChildren();
    this.scopes.undeclare(mark);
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
    this.unit.size += node.statements.length;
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

  private addUnit(sub: Sub | undefined, name: string | undefined, outer: Sub | undefined): Unit {
    const stamp = this.earlier?.units.get(sub)?.stamp ?? {};
    const unit = { sub, name, outer, terms: [], methods: [], size: 0, fillsFields: false, touchesFiles: false, stamp };
    this.names.units.set(sub, unit);
    return unit;
  }

  private bindSub(node: Sub): void {
    const { unit: outer, names } = this;
    const name = node.name && names.qualify(node.name, node.start);
    const isOutermost = node.parent?.kind === 'block' && !node.parent.parent;
    const known = isOutermost ? this.earlier?.footprints.get(node) : undefined;
    if (isOutermost)
      this.footprint = known
        ? undefined
        : { start: node.start, units: [], locals: [], outward: [], outwardUnits: [], terms: [] };
    else if (name) this.footprint = undefined;
    const unit = known?.units[0] ?? this.addUnit(node, name, outer.sub);
    unit.name = name;
    if (name && (node.body ?? !names.subs.has(name))) names.subs.set(name, unit);
    if (name?.endsWith('::AUTOLOAD')) names.mayDefineAnything = names.definesAtRunTime = true;
    if (known) this.retrace(node, known);
    else {
      this.footprint?.units.push(unit);
      this.unit = unit;
      this.inScope(node, () => {
        this.bindInTurn(node);
      });
    }
    this.unit = outer;
    // What a closure uses was set by the code around it.
    if (!name) outer.touchesFiles ||= unit.touchesFiles;
    if (!isOutermost) return;
    if (this.footprint) names.footprints.set(node, this.footprint);
    this.footprint = undefined;
  }

  /** Binds a sub that has at most moved, by only the names that it takes from outside. */
  private retrace(sub: Sub, footprint: Footprint): void {
    const { names } = this;
    const distance = sub.start - footprint.start;
    footprint.start = sub.start;
    names.footprints.set(sub, footprint);
    for (const unit of footprint.units) names.units.set(unit.sub, unit);
    for (const term of footprint.terms) names.namedTerms.push(term);
    for (const local of footprint.locals) {
      const { scope } = names.symbols.keep(local);
      if (scope && distance !== 0) local.scope = { start: scope.start + distance, end: scope.end + distance };
    }
    footprint.outward.forEach((node, i) => {
      this.unit = footprint.outwardUnits[i] ?? this.unit;
      if (node.kind === 'word') this.refer(node, this.global('*', node.name));
      else this.bindVariable(node);
    });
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
    const region = applyUse(this.names, this.region, use, this.autodieModules);
    if (region) this.enterRegion(region);
  }

  private bindCall(call: Call): void {
    const { names } = this;
    const argument = call.args[0];
    this.unit.touchesFiles ||= isFileCall(names, call);
    this.unit.fillsFields ||= call.name === 'bless';
    if (
      call.name === 'redo' ||
      (call.name === 'goto' && argument?.kind !== 'call' && argument?.kind !== 'dereference')
    ) {
      names.gotos.push(call);
      this.footprint = undefined;
    }
    if (call.name === 'require' || call.name === 'do') {
      names.loads.push(call);
      this.footprint = undefined;
    }
    if (call.prefix === '&' || !BUILTINS.has(call.name)) {
      this.noteNamedTerm(call);
    } else if (call.name === 'require' && argument?.kind === 'string' && argument.form === 'bare') {
      names.modules.add(literalText(argument) ?? '');
    } else if ((call.name === 'require' && argument?.kind !== 'number') || call.name === 'do') {
      names.mayDefineAnything = names.loadsOtherFiles = true;
    } else if (call.name === 'eval' || call.name === 'evalbytes') {
      this.allowAnyName();
      if (argument) this.noteOpaque(argument.kind === 'string' ? argument.body : argument);
    }
  }

  private noteNamedTerm(term: Call | Word): void {
    this.names.namedTerms.push(term);
    this.unit.terms.push(term);
    this.footprint?.terms.push(term);
  }
}
