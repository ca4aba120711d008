// Subs of other files: how a summary leaves its file, and what it becomes at a call.
import { addTo, areSame, memoize } from '../../common/collections';
import type { Call, Expression, Node, Word } from '../../syntax/tree';
import { exported, type Exporter, type ExternalPlace, type ExternalSteps } from '../facts/export';
import { loseSightOf } from '../facts/handle';
import type { Opening } from '../facts/ioCall';
import { lineEnd } from '../facts/lineEnd';
import { Value } from '../facts/value';
import { methodCalls, shortNameOf } from '../names/classes';
import { foreignNames, loadAt } from '../names/loads';
import { Names } from '../names/names';
import { SymbolTable, type PerlSymbol } from '../names/symbols';
import type { Callee, Unit } from '../names/units';
import { Flow } from './flow';
import { mattersToCallers, type Summary } from './summary';

/** A summary with no node or symbol of its file. A variable is known by its sigil and its full name. */
export interface ExternalSummary extends Omit<Summary, 'reads' | 'writes' | 'closes' | 'directories'> {
  directories: undefined;
  reads: string[];
  writes: [string, Value | undefined][];
  closes: string[];
  places: ExternalSteps;
  /** Where it uses its arguments as a path or in a command, by the name of the call. */
  sinks?: Record<string, ExternalPlace>;
  /** The builtin whose result it gives, if that opens a handle. */
  returnedOpen?: { name: string; at: ExternalPlace };
}

/** What a walk knows of other files. */
export interface ExternalCode {
  /** By the full name under which this file calls each. A method that only one class has is also under `->name`. */
  subs: ReadonlyMap<string, ExternalSummary>;
  /** What loading a file does, by the path that asks for it. */
  loads: ReadonlyMap<string, ExternalSummary>;
}

const NOWHERE: Expression = { kind: 'missing', start: 0, end: 0, parent: undefined };

function carry(
  summary: Pick<Summary, 'result' | 'inputs' | 'steps'>,
  exporter: Exporter,
): Pick<Summary, 'result' | 'inputs' | 'steps'> {
  const each = (value: Value | undefined): Value | undefined => value && exported(value, exporter);
  return {
    result: each(summary.result),
    inputs: summary.inputs.map((it) => ({
      ...it,
      assigned: each(it.assigned),
      fields: it.fields?.map(([key, value]) => [key, each(value)]),
    })),
    steps: summary.steps.map((step) => (step.through ? { ...step, through: undefined } : step)),
  };
}

export function exportSummary(
  summary: Summary,
  symbols: SymbolTable,
  placeOf: (node: Node) => ExternalPlace,
  exportCode: (callee: Callee) => ExternalSummary | undefined,
): ExternalSummary {
  const places: ExternalSteps = {};
  const exporter: Exporter = {
    node(node, step) {
      places[step] ??= placeOf(node);
      return NOWHERE;
    },
    code: (callee) => (typeof callee === 'string' || 'kind' in callee ? exportCode(callee) : callee),
    opening: memoize(({ node, kind, mode, layers, place = placeOf(node) }: Opening): Opening => {
      places.open ??= place;
      return { node: NOWHERE, place, kind, mode, layers, target: undefined, uses: [], hasUnseenUses: true };
    }),
  };
  const keysOf = (some: readonly PerlSymbol[]): string[] => some.flatMap((symbol) => symbols.keyOf(symbol) ?? []);
  return {
    ...summary,
    directories: undefined,
    ...carry(summary, exporter),
    reads: keysOf(summary.reads),
    writes: [...summary.writes].flatMap(([symbol, value]) =>
      keysOf([symbol]).map((key): ExternalSummary['writes'][number] => [key, value && exported(value, exporter)]),
    ),
    closes: keysOf(summary.closes),
    places,
  };
}

/** Each call of a sub that opens a handle stands for an open of its own. */
const openingKey = memoize<Node, (external: Opening) => object>(() => memoize(() => ({})));

/** The summary as it holds at one call, which takes the place of all the nodes of the other file. */
export function summaryAt(flow: Flow, node: Expression, external: ExternalSummary): Summary {
  const exporter: Exporter = {
    node: () => node,
    code: (callee) => callee as object,
    opening(original) {
      const key = openingKey(node)(original);
      const opening = flow.openings.get(key) ?? { ...original, node, uses: [] };
      flow.openings.set(key, opening);
      loseSightOf([opening]);
      return opening;
    },
  };
  const hasLines = flow.read(flow.special.separator).text === '\n' && !flow.names.invisible;
  const arrive = (value: Value | undefined): Value | undefined =>
    // The other file may or may not take a carriage return off with the newline.
    value && (hasLines ? value : value.with(lineEnd, undefined));
  const symbolsOf = (keys: readonly string[]): PerlSymbol[] => keys.flatMap((key) => flow.provider.globalAt(key) ?? []);
  const writes = new Map(
    external.writes.flatMap(([key, value]) =>
      symbolsOf([key]).map((it) => [it, arrive(value && exported(value, exporter))]),
    ),
  );
  // Other calls into a module are not taken to change a variable that only this code names, so nothing may be kept of it.
  for (const symbol of writes.keys()) if (!flow.isExposed(symbol)) writes.set(symbol, undefined);
  const reads = symbolsOf(external.reads);
  // The summary of this sub cannot pass on what is done to a variable that this file does not name.
  const isPartial =
    flow.sub !== undefined && (writes.size < external.writes.length || reads.length < external.reads.length);
  const { result, inputs } = carry(external, exporter);
  return {
    ...external,
    result: arrive(result),
    inputs,
    runsOtherCode: external.runsOtherCode || isPartial,
    reads,
    writes,
    closes: symbolsOf(external.closes).filter((symbol) => flow.isExposed(symbol)),
    directories: new Map(),
  };
}

export function externalSubCalledBy(
  { names, external }: Pick<Flow, 'names' | 'external'>,
  { name, start }: Call | Word,
): ExternalSummary | undefined {
  return external.subs.size > 0 ? external.subs.get(names.qualify(name, start)) : undefined;
}

/** A file is run only once, so what it opens counts only for a handle of which nothing is known yet. */
export function applyLoad(flow: Flow, call: Call): void {
  const path = flow.external.loads.size > 0 && !flow.sub ? loadAt(flow.names, call)?.path : undefined;
  const external = path === undefined ? undefined : flow.external.loads.get(path);
  for (const [symbol, value] of external ? summaryAt(flow, call, external).writes : []) {
    if (value && !flow.state.get(symbol.slot)) flow.write(symbol, value);
  }
}

export const mattersToImporters = memoize((summary: ExternalSummary): boolean =>
  mattersToCallers({ ...summary, writes: new Map(summary.writes), directories: new Map() }),
);

const NO_EXTERNAL_CODE: ExternalCode = { subs: new Map(), loads: new Map() };

/** The part that a file uses. It is the `earlier` one if that is the same, so that the walks which knew it are kept. */
export function externalCodeFor(names: Names, { subs, loads }: ExternalCode, earlier = NO_EXTERNAL_CODE): ExternalCode {
  const called = subs.size > 0 ? calledAmong(subs, [...foreignNames(names)], methodCalls(names)) : [];
  const isSame =
    areSame(called.flat(), [...earlier.subs].flat()) && areSame([...loads].flat(), [...earlier.loads].flat());
  return isSame ? earlier : { subs: new Map(called), loads };
}

/** The subs of other files that some functions and methods may be. */
export function calledAmong(
  subs: ExternalCode['subs'],
  functions: readonly string[],
  methods: Pick<ReadonlySet<string>, 'has'>,
): [string, ExternalSummary][] {
  const names = new Set([
    ...functions,
    ...[...subs.keys()].filter((name) => methods.has(name.startsWith('->') ? name.slice(2) : shortNameOf(name))),
  ]);
  return [...names].flatMap((name): [string, ExternalSummary][] =>
    subs.has(name) ? [[name, subs.get(name) as ExternalSummary]] : [],
  );
}

const byShortName = memoize(({ subs }: ExternalCode) => {
  const found = new Map<string, ExternalSummary[]>();
  for (const [name, sub] of subs) addTo(found, shortNameOf(name), sub);
  return found;
});

export function externalSubsOf(names: Names, { terms, methods }: Unit, external: ExternalCode): ExternalSummary[] {
  if (external.subs.size === 0) return [];
  return [
    ...terms.flatMap((term) => externalSubCalledBy({ names, external }, term) ?? []),
    ...methods.flatMap(({ name }) => byShortName(external).get(name) ?? []),
  ];
}

export function usesExternalCode(names: Names, unit: Unit, external: ExternalCode): boolean {
  return (!unit.sub && external.loads.size > 0) || externalSubsOf(names, unit, external).length > 0;
}
