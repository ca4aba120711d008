// The order in which the units of a file are walked, and which are left out.
//
// A sub is first summed up for its callers, knowing nothing of them. Then, callers first, each unit that can reach a
// file operation is walked for its findings, with what its callers know of the variables that they share. If they know
// nothing, the first walk serves for both.
import { addTo } from '../../common/collections';
import { hasWideEscape } from '../../syntax/slips';
import { switchesOf } from '../../syntax/switches';
import type { Node, Tree } from '../../syntax/tree';
import { joinContexts, NO_CONTEXT, withUnseenCallers, type Context } from '../effects/context';
import { externalSubsOf, mattersToImporters, type ExternalCode } from '../effects/externalSubs';
import type { CallSites, SummaryProvider } from '../effects/flow';
import { knowsNothing } from '../effects/lists';
import { declaredSummary, mattersToCallers } from '../effects/summary';
import { valuesIn } from '../facts/contents';
import { handleState } from '../facts/handle';
import type { IoCall, KeptName, LineUse } from '../facts/ioCall';
import { readOfNewline } from '../facts/lineEnd';
import { isPathObject } from '../facts/objectClass';
import { code } from '../facts/reference';
import type { Value } from '../facts/value';
import { classesOf, packageOf, shortNameOf } from '../names/classes';
import { isChangedImplicitly } from '../names/implicitCalls';
import type { Names } from '../names/names';
import { assignedValue, isModification, isVolatile, soleModification } from '../names/references';
import { hasLooseRows, looseRowOf, rowOf } from '../names/rows';
import type { PerlSymbol } from '../names/symbols';
import type { Unit } from '../names/units';
import { assemble } from './assemble';
import { CallGraph, visitBelow } from './callGraph';
import { classFields, type ClassField } from './classFields';
import { Draft, walkOf, type Walk } from './reuse';
import { mayChangeFindings } from './rewalk';

export interface Analysis {
  calls: IoCall[];
  lineUses: LineUse[];
  keptNames: KeptName[];
  stops: ReadonlySet<Node>;
  settled: ReadonlyMap<PerlSymbol, Value>;
}

export function analyse(tree: Tree, names: Names, external: ExternalCode, draft?: Draft): Analysis {
  const seeds = unitsWithFileWork(tree, names, external);
  return seeds.size > 0
    ? new Scheduler(tree, names, external, seeds, draft).run()
    : { calls: [], lineUses: [], keptNames: [], stops: new Set(), settled: new Map() };
}

/** For the summaries of a library. */
export function schedulerOf(tree: Tree, names: Names, external: ExternalCode): Scheduler {
  return new Scheduler(tree, names, external, unitsWithFileWork(tree, names, external));
}

function unitsWithFileWork(tree: Tree, names: Names, external: ExternalCode): Set<Unit> {
  const units = [...names.units.values()];
  const separators = ['/', '\\', ','].flatMap((name) => names.symbols.findGlobal('$', name)?.references ?? []);
  // A separator that is set for good changes every `print` and `chomp`.
  const setsSeparator = separators.some((it) => isModification(it) && it.parent?.kind !== 'declaration');
  // In a script that decodes its literals or encodes its output, but not both, any `print` may go wrong.
  const isScript = names.regions.every(({ packageName }) => packageName === 'main');
  const mixesCodings = isScript && names.modules.has('utf8') !== (names.standardLayers !== undefined);
  const printsWide = isScript && !names.standardLayers && hasWideEscape(tree);
  // None changes which files are touched, which is all that an audit asks.
  const isEverywhere = !names.labelsValues && (setsSeparator || mixesCodings || printsWide);
  const seeds = units.filter(
    (unit) =>
      isEverywhere ||
      unit.touchesFiles ||
      (hasLooseRows(names) && unit.methods.some(({ name }) => looseRowOf(names, name)?.class)) ||
      externalSubsOf(names, unit, external).some(mattersToImporters) ||
      (!unit.sub && switchesOf(tree).readsLines),
  );
  return new Set([...seeds, ...separators.map((it) => names.unitAround(it))]);
}

class Scheduler {
  readonly graph: CallGraph;
  private readonly begun = new Set<Unit>();
  private readonly firstWalks = new Map<Unit, Walk>();
  private readonly lastWalks = new Map<Unit, Walk>();
  private readonly settled = new Map<PerlSymbol, Value>();
  private readonly callSites = new Map<Unit, CallSites[]>();
  private fields = new Map<string, ClassField>();
  private ending = NO_CONTEXT;

  readonly alone: SummaryProvider = {
    summaryOf: (callee) => {
      const unit = this.names.unitOf(callee);
      return unit
        ? this.firstWalkOf(unit)?.summary
        : typeof callee === 'string' && this.isDeclared(callee)
          ? declaredSummary(callee)
          : undefined;
    },
    followingOf: (callee) => {
      const unit = this.names.unitOf(callee);
      if (typeof callee === 'string' && classesOf(this.names).wrapped.has(shortNameOf(callee))) return undefined;
      return unit
        ? this.graph.isFollowed(unit)
          ? 'followed'
          : undefined
        : typeof callee === 'string' && this.isDeclared(callee)
          ? 'declared'
          : undefined;
    },
    onlyMethodNamed: (name) => {
      const all = classesOf(this.names).byMethod.get(name);
      return all && (all.length === 1 ? all[0] : '');
    },
    settledValueOf: () => undefined,
    classOfVariable: (symbol) => {
      const only = soleModification(symbol);
      const value = only && assignedValue(only);
      const row = value && rowOf(this.names, value);
      return row?.opens ? undefined : row?.class;
    },
    fieldOf: () => undefined,
    isSetOnce: (symbol) => soleModification(symbol) !== undefined,
    isVolatile,
    isChangedImplicitly: (symbol) => isChangedImplicitly(this.names, symbol),
    globalAt: (key) => this.names.symbols.globalAt(key),
  };

  private readonly informed: SummaryProvider = {
    ...this.alone,
    settledValueOf: (symbol) => this.settled.get(symbol),
    fieldOf: (name) => this.fields.get(name)?.value,
  };

  constructor(
    private readonly tree: Tree,
    private readonly names: Names,
    private readonly external: ExternalCode,
    private readonly wanted: Set<Unit>,
    private readonly draft?: Draft,
  ) {
    this.graph = new CallGraph(names, wanted);
  }

  private isDeclared(name: string): boolean {
    const { attributes, constructed } = classesOf(this.names);
    return attributes.has(name) || (name.endsWith('::new') && constructed.has(packageOf(name)));
  }

  run(): Analysis {
    const { graph, wanted, names } = this;
    for (const unit of graph.calleesFirst) {
      if (!unit.sub || (!wanted.has(unit) && graph.calleesOf(unit).some((it) => this.mattersToCallers(it))))
        wanted.add(unit);
    }
    const fillers = [...wanted].filter(
      (unit) => unit.fillsFields && (unit.touchesFiles || unit.name?.endsWith('::new')),
    );
    this.fields = classFields(
      this.tree,
      names,
      fillers.flatMap((unit) => this.firstWalkOf(unit)?.found ?? []),
      (builder) => {
        const unit = names.unitOf(builder);
        return unit && wanted.has(unit) ? this.firstWalkOf(unit)?.summary?.result : undefined;
      },
    );
    const fieldUsers = new Set([...this.fields.values()].flatMap(({ uses }) => uses.map((it) => names.unitAround(it))));
    for (const unit of graph.calleesFirst.toReversed()) {
      const walk = this.lastWalkOf(unit, fieldUsers.has(unit));
      if (walk) this.adopt(unit, walk);
    }
    return { ...assemble(names, this.lastWalks, this.firstWalks.values()), settled: this.settled };
  }

  private mattersToCallers(unit: Unit): boolean {
    const summary = this.wanted.has(unit) ? this.firstWalkOf(unit)?.summary : undefined;
    return summary !== undefined && mattersToCallers(summary);
  }

  /** Nothing for a sub that is being summed up. */
  firstWalkOf(unit: Unit): Walk | undefined {
    const request = {
      purpose: 'summary',
      draft: this.draft,
      provider: this.alone,
      external: this.external,
      inputs: [],
      context: () => NO_CONTEXT,
      first: undefined,
    } as const;
    visitBelow(
      unit,
      (it) => this.graph.calleesOf(it),
      this.begun,
      (it) => {
        this.firstWalks.set(it, walkOf(this.tree, this.names, it, request));
      },
    );
    return this.firstWalks.get(unit);
  }

  private lastWalkOf(unit: Unit, usesFields: boolean): Walk | undefined {
    const first = this.firstWalks.get(unit);
    const isWanted = this.wanted.has(unit) || usesFields;
    if (!first && !isWanted) return undefined;
    const sites = this.callSites.get(unit) ?? [];
    const contexts = sites.length > 0 ? sites.map(({ context }) => context) : [isWanted ? this.ending : NO_CONTEXT];
    const isInformed = contexts.some((it) => it !== NO_CONTEXT);
    const readsSettled = (walk: Walk): boolean =>
      [...walk.reads].some((it) => mayChangeFindings(this.names, unit, walk, it, this.settled.get(it)));
    if (first && !isInformed && !usesFields && !(isWanted && readsSettled(first))) return first;
    const areAllSeen = isInformed && this.areAllCallsSeen(unit, sites);
    const context = (): Context => {
      const joined = contexts.reduce(joinContexts);
      return areAllSeen ? joined : withUnseenCallers(joined);
    };
    const inputs = isInformed ? [areAllSeen, ...contexts] : [];
    return walkOf(this.tree, this.names, unit, {
      purpose: 'findings',
      draft: this.draft,
      provider: this.informed,
      external: this.external,
      inputs,
      context,
      first,
    });
  }

  private areAllCallsSeen(unit: Unit, sites: readonly CallSites[]): boolean {
    const count = sites.reduce((sum, it) => sum + it.count, 0);
    return (
      !this.names.loadsOtherFiles && unit.name?.startsWith('main::') === true && count === this.graph.mentions.get(unit)
    );
  }

  private adopt(unit: Unit, walk: Walk): void {
    const { names } = this;
    const { settled, callees, ending } = walk.found;
    this.lastWalks.set(unit, walk);
    this.ending = ending ?? this.ending;
    for (const [callee, sites] of callees) addTo(this.callSites, names.unitOf(callee) as Unit, sites);
    for (const [symbol, value] of settled) {
      if (knowsNothing(value) && !value.pieces && !this.ending.directories.has(symbol)) continue;
      this.settled.set(symbol, value);
      const isOfUse =
        readOfNewline(value) ??
        value.get(handleState) ??
        value.get(code) ??
        (isPathObject(value) || valuesIn(value).some((it) => it.get(handleState)));
      if (isOfUse) for (const reference of symbol.references) this.wanted.add(names.unitAround(reference));
    }
  }
}
