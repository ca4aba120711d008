import type { Node, Pattern, Span, Sub, Tree } from '../../syntax/tree';
import { forget, shared } from '../facts/derive';
import { file, type FileFacts } from '../facts/file';
import type { Comparison, IoCall, Opening, Return } from '../facts/ioCall';
import { parameter } from '../facts/parameter';
import { Junction, State } from '../facts/state';
import { unknown, type Value } from '../facts/value';
import type { Names } from '../names/names';
import { soleModification } from '../names/references';
import type { PerlSymbol } from '../names/symbols';
import type { Summary } from './summary';

/** What the flows through one file share. */
export class Analysis {
  readonly calls: IoCall[] = [];
  readonly comparisons: Comparison[] = [];
  readonly returns: Return[] = [];
  /** A loop is walked twice, and an open must be the same one both times. */
  readonly openings = new Map<Node, Opening>();
  /** Nothing while a sub is being analysed. */
  readonly summaries = new Map<Sub, Summary | undefined>();
  /** The values of variables that are set once, for the subs that share them. */
  readonly settled = new Map<PerlSymbol, Value>();
  /** For each group of a pattern, whether it captures a word. */
  readonly captures = new Map<Pattern, boolean[]>();
  readonly topic: PerlSymbol;
  readonly arguments: PerlSymbol;
  readonly separator: PerlSymbol;
  readonly lastStat: PerlSymbol;
  /** `$_[0]` and the next few. */
  readonly aliases: PerlSymbol[];
  readonly emptyState: State;
  /** Whether any `readdir` has been seen. Until then, no condition need be searched for its names. */
  hasListings = false;
  private readonly fileSlots = new Map<string, number>();
  private readonly firstFileSlot: number;
  private readonly capacity: number;

  constructor(
    readonly tree: Tree,
    readonly names: Names,
  ) {
    const { symbols } = names;
    this.topic = symbols.global('$', '_');
    this.arguments = symbols.global('@', '_');
    this.separator = symbols.global('$', '/');
    this.lastStat = symbols.global('*', '_');
    this.lastStat.isShared = true;
    this.separator.isShared = this.arguments.isShared = false;
    this.aliases = [0, 1, 2, 3].map((index) => symbols.add(`$_[${String(index)}]`, undefined));
    this.firstFileSlot = symbols.all.length;
    this.capacity = this.firstFileSlot + 256 + (tree.text.length >> 4);
    this.emptyState = State.empty(this.capacity);
  }

  findFileSlot(key: string): number | undefined {
    return this.fileSlots.size > 0 ? this.fileSlots.get(key) : undefined;
  }

  makeFileSlot(key: string): number | undefined {
    const next = this.firstFileSlot + this.fileSlots.size;
    if (!this.fileSlots.has(key) && next < this.capacity) this.fileSlots.set(key, next);
    return this.fileSlots.get(key);
  }
}

/** Where `next`, `last` or `return` leads. */
export interface JumpTarget {
  kind: 'loop' | 'eval';
  label: string | undefined;
  next: Junction;
  last: Junction;
}

/** How one argument of the current sub is used. */
export interface ParameterUse {
  value: Value;
  holder: PerlSymbol | undefined;
  hasEscaped: boolean;
  isUsedAsHandle: boolean;
  /** The first call that takes it, unchanged, as a path. */
  asPath: { isTarget: boolean; needsExactText: boolean } | undefined;
}

const NO_FACTS: FileFacts = {};

/** One walk through one sub, or through the code outside all subs. */
export class Flow {
  state: State;
  /** A loop is first walked only to see what it changes; nothing is recorded then. */
  isRehearsal = false;
  readonly loopChanges = new Map<Node, { changes: [number, Value | undefined][]; runsOtherCode: boolean }>();
  readonly jumpTargets: JumpTarget[] = [];
  readonly exits = new Junction();
  result: Value | undefined;
  readonly parameters: ParameterUse[] = [];
  /** Whether `@_` is used in a way that cannot be followed. */
  hasOpaqueArguments = false;
  hasSideEffects = false;
  lastMatch: Pattern | undefined;
  lastCall: IoCall | undefined;
  /** The offset of the last command, before which Perl flushes every handle. */
  lastFork = -1;
  /** The handles and variables that `local` will put back. */
  readonly localized: [PerlSymbol, Value | undefined][] = [];
  /** Counts the calls of code that may change shared variables. */
  epoch = 0;
  private readonly epochOfWrite = new Map<PerlSymbol, number>();

  constructor(
    readonly analysis: Analysis,
    readonly sub: Sub | undefined,
  ) {
    this.state = analysis.emptyState;
  }

  get names(): Names {
    return this.analysis.names;
  }

  read(symbol: PerlSymbol): Value {
    const value = this.state.get(symbol.slot);
    const isExposed = this.isExposed(symbol);
    if (value && (!isExposed || this.epochOfWrite.get(symbol) === this.epoch)) return value;
    const known = (isExposed ? this.settledValue(symbol) : undefined) ?? (value ? forget(value) : unknown());
    if (symbol.isList) known.isList = true;
    this.refine(symbol, known);
    return known;
  }

  write(symbol: PerlSymbol, value: Value): void {
    this.refine(symbol, value);
    if (!this.isExposed(symbol)) return;
    if (!symbol.declaration || symbol.owner !== this.sub) this.hasSideEffects = true;
    if (!this.isRehearsal && symbol.owner === this.sub && soleModification(symbol))
      this.analysis.settled.set(symbol, value);
  }

  /** Notes more about a variable that has not changed. */
  refine(symbol: PerlSymbol, value: Value): void {
    this.state = this.state.set(symbol.slot, value);
    if (this.isExposed(symbol)) this.epochOfWrite.set(symbol, this.epoch);
  }

  /** Some code that the flow cannot see runs here. */
  runOtherCode(): void {
    this.epoch++;
    this.hasSideEffects = true;
  }

  fileFacts(key: string): FileFacts {
    const slot = this.analysis.findFileSlot(key);
    return (slot === undefined ? undefined : this.state.get(slot)?.get(file)) ?? NO_FACTS;
  }

  noteFile(key: string, facts: FileFacts): void {
    const slot = this.analysis.makeFileSlot(key);
    if (slot !== undefined)
      this.state = this.state.set(slot, unknown().set(file, Object.assign({}, this.fileFacts(key), facts)));
  }

  forgetFile(key: string): void {
    if (this.fileFacts(key) !== NO_FACTS)
      this.noteFile(key, { isDirectory: undefined, isAbsent: undefined, holders: undefined });
  }

  /** Nothing after this point runs, until another path joins. */
  stop(): void {
    this.state = this.state.unreachable();
  }

  /** Leaves by an exception, which only an `eval` can stop. */
  raise(): void {
    this.jumpTargets.findLast((target) => target.kind === 'eval')?.last.add(this.state);
    this.stop();
  }

  /** How the argument that a value is has been used, if it is one. */
  useOf(value: Value): ParameterUse | undefined {
    const index = value.get(parameter);
    return index === undefined ? undefined : this.parameters[index];
  }

  source({ start, end }: Span): string {
    return this.analysis.tree.text.slice(start, end);
  }

  private isExposed(symbol: PerlSymbol): boolean {
    if (symbol.isShared) return true;
    return this.names.loadsOtherFiles && symbol.isNamedGlobal;
  }

  private settledValue(symbol: PerlSymbol): Value | undefined {
    const value = this.analysis.settled.get(symbol);
    if (!value || value.isNothing || (this.names.loadsOtherFiles && !symbol.declaration)) return undefined;
    return shared(value);
  }
}
