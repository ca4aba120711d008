// Subs of other files: how a summary leaves its file, and what it becomes at a call.
import { areSame, memoize } from '../../common/collections';
import type { Call, Expression, Node, Word } from '../../syntax/tree';
import { abroad, type Carrier, type FarPlace, type FarSteps } from '../facts/abroad';
import { loseSightOf } from '../facts/handle';
import type { Opening } from '../facts/ioCall';
import { lineEnd } from '../facts/lineEnd';
import { Value } from '../facts/value';
import { foreignNames, loadAt } from '../names/loads';
import { Names } from '../names/names';
import { SymbolTable, type PerlSymbol } from '../names/symbols';
import type { Unit } from '../names/units';
import { Flow } from './flow';
import { mattersToCallers, type Summary } from './summary';

/** A summary with no node or symbol of its file. A variable is known by its sigil and its full name. */
export interface FarSub extends Omit<Summary, 'reads' | 'writes' | 'closes' | 'directories'> {
  reads: string[];
  writes: [string, Value | undefined][];
  closes: string[];
  steps: FarSteps;
  /** The builtin whose result it gives, if that opens a handle. */
  returnedOpen?: { name: string; at: FarPlace };
}

/** What a walk knows of other files. */
export interface FarCode {
  /** By the full name under which this file calls each. */
  subs: ReadonlyMap<string, FarSub>;
  /** What loading a file does, by the path that asks for it. */
  loads: ReadonlyMap<string, FarSub>;
}

const NOWHERE: Expression = { kind: 'missing', start: 0, end: 0, parent: undefined };

function carry(
  summary: Pick<Summary, 'result' | 'parameters'>,
  carrier: Carrier,
): Pick<Summary, 'result' | 'parameters'> {
  return {
    result: summary.result && abroad(summary.result, carrier),
    parameters: summary.parameters.map(
      (effect) => effect && { ...effect, assigned: effect.assigned && abroad(effect.assigned, carrier) },
    ),
  };
}

export function sendAbroad(summary: Summary, symbols: SymbolTable, placeOf: (node: Node) => FarPlace): FarSub {
  const steps: FarSteps = {};
  const carrier: Carrier = {
    node(node, step) {
      steps[step] ??= placeOf(node);
      return NOWHERE;
    },
    opening: memoize(({ node, kind, mode, layers, place = placeOf(node) }: Opening): Opening => {
      steps.open ??= place;
      return { node: NOWHERE, place, kind, mode, layers, target: undefined, uses: [], hasUnseenUses: true };
    }),
  };
  const keysOf = (some: readonly PerlSymbol[]): string[] => some.flatMap((symbol) => symbols.keyOf(symbol) ?? []);
  const { returnedArgument, returnedNewline, neverReturns, runsOtherCode, reachesFiles, hasOpaqueArguments } = summary;
  return {
    returnedArgument,
    returnedNewline,
    neverReturns,
    runsOtherCode,
    reopensHandles: summary.reopensHandles,
    reachesFiles,
    hasOpaqueArguments,
    ...carry(summary, carrier),
    reads: keysOf(summary.reads),
    writes: [...summary.writes].flatMap(([symbol, value]) =>
      keysOf([symbol]).map((key): FarSub['writes'][number] => [key, value && abroad(value, carrier)]),
    ),
    closes: keysOf(summary.closes),
    steps,
  };
}

/** Each call of a sub that opens a handle stands for an open of its own. */
const openingKey = memoize<Node, (far: Opening) => object>(() => memoize(() => ({})));

/** The summary as it holds at one call, which takes the place of all the nodes of the other file. */
export function summaryAt(flow: Flow, node: Expression, far: FarSub): Summary {
  const carrier: Carrier = {
    node: () => node,
    opening(original) {
      const key = openingKey(node)(original);
      const opening = flow.openings.get(key) ?? { ...original, node, uses: [] };
      flow.openings.set(key, opening);
      loseSightOf([opening]);
      return opening;
    },
  };
  const hasLines = flow.read(flow.special.separator).text === '\n' && !flow.names.stray;
  const arrive = (value: Value | undefined): Value | undefined =>
    value && (hasLines ? value : value.with(lineEnd, undefined));
  const symbolsOf = (keys: readonly string[]): PerlSymbol[] =>
    keys.flatMap((key) => flow.elsewhere.globalAt(key) ?? []);
  const writes = new Map(
    far.writes.flatMap(([key, value]) => symbolsOf([key]).map((it) => [it, arrive(value && abroad(value, carrier))])),
  );
  // Other calls into a module are not taken to change a variable that only this code names, so nothing may be kept of it.
  for (const symbol of writes.keys()) if (!flow.isExposed(symbol)) writes.set(symbol, undefined);
  const reads = symbolsOf(far.reads);
  // The summary of this sub cannot pass on what is done to a variable that this file does not name.
  const isPartial = flow.sub !== undefined && (writes.size < far.writes.length || reads.length < far.reads.length);
  const { result, parameters } = carry(far, carrier);
  return {
    ...far,
    result: arrive(result),
    parameters,
    // The other file may or may not take a carriage return off with the newline.
    returnedNewline: flow.names.stray ? undefined : far.returnedNewline,
    runsOtherCode: far.runsOtherCode || isPartial,
    reads,
    writes,
    closes: symbolsOf(far.closes).filter((symbol) => flow.isExposed(symbol)),
    directories: new Map(),
  };
}

export function farSubCalledBy(
  { names, far }: Pick<Flow, 'names' | 'far'>,
  { name, start }: Call | Word,
): FarSub | undefined {
  return far.subs.size > 0 ? far.subs.get(names.qualify(name, start)) : undefined;
}

/** A file is run only once, so what it opens counts only for a handle of which nothing is known yet. */
export function applyLoad(flow: Flow, call: Call): void {
  const path = flow.far.loads.size > 0 && !flow.sub ? loadAt(flow.names, call)?.path : undefined;
  const far = path === undefined ? undefined : flow.far.loads.get(path);
  for (const [symbol, value] of far ? summaryAt(flow, call, far).writes : []) {
    if (value && !flow.state.get(symbol.slot)) flow.write(symbol, value);
  }
}

export function mattersAbroad({ result, writes, closes, parameters }: FarSub): boolean {
  return mattersToCallers({ result, parameters, closes, writes: new Map(writes), directories: new Map() });
}

const NO_FAR_CODE: FarCode = { subs: new Map(), loads: new Map() };

/** The part that a file uses. It is the `earlier` one if that is the same, so that the walks which knew it are kept. */
export function farCodeFor(names: Names, { subs, loads }: FarCode, earlier = NO_FAR_CODE): FarCode {
  const called = [...(subs.size > 0 ? foreignNames(names) : [])].flatMap((name) => {
    const sub = subs.get(name);
    return sub ? [[name, sub] as const] : [];
  });
  const isSame =
    areSame(called.flat(), [...earlier.subs].flat()) && areSame([...loads].flat(), [...earlier.loads].flat());
  return isSame ? earlier : { subs: new Map(called), loads };
}

export function farSubsOf(names: Names, { terms }: Unit, far: FarCode): FarSub[] {
  return far.subs.size > 0
    ? terms.flatMap((term) => (term.kind === 'method' ? [] : (farSubCalledBy({ names, far }, term) ?? [])))
    : [];
}

export function usesFarCode(names: Names, unit: Unit, far: FarCode): boolean {
  return (!unit.sub && far.loads.size > 0) || farSubsOf(names, unit, far).length > 0;
}
