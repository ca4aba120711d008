import type { Block, Expression, Node, Pattern, Span, Sub, Tree } from '../../syntax/tree';
import { contents, NO_CONTENTS, withoutReferences } from '../facts/contents';
import { forget, shared } from '../facts/derive';
import type { Fact } from '../facts/fact';
import { file, fileKeyOf, type FileFacts } from '../facts/file';
import { knownSince } from '../facts/freshness';
import { handleState, joinHandles, sharedState } from '../facts/handle';
import { input } from '../facts/input';
import type { Description, IoCall, KeptName, LineUse, Opening } from '../facts/ioCall';
import { objectClass } from '../facts/objectClass';
import { Junction, State, type Change } from '../facts/state';
import { nothing, unknown, type Value } from '../facts/value';
import type { Names } from '../names/names';
import type { SpecialSymbols } from '../names/special';
import type { PerlSymbol } from '../names/symbols';
import type { Callee } from '../names/units';
import type { Context } from './context';
import type { ExternalCode } from './externalSubs';
import type { Input } from './inputs';
import type { Step } from './steps';
import type { Summary } from './summary';

/** All that a walk may ask about other units. It holds for as long as the answers stay the same. */
export interface SummaryProvider {
  /** Nothing for a call that is part of a recursion. */
  summaryOf(callee: Callee): Summary | undefined;
  /** Whether a method, or a sub behind a reference, is worth its summary. `declared` is one that `has` makes. */
  followingOf(callee: Callee): 'followed' | 'declared' | undefined;
  /** The full name of the one method that has a short name. */
  onlyMethodNamed(name: string): string | undefined;
  /** The value of a variable that is set once. */
  settledValueOf(symbol: PerlSymbol): Value | undefined;
  /** The class of a variable that is set once, by a call whose row tells it. */
  classOfVariable(symbol: PerlSymbol): string | undefined;
  /** What the methods of a package put in a field of their object. Its name is `Package::key`. */
  fieldOf(name: string): Value | undefined;
  /** The package variable of a sigil and a full name, if any code names it. */
  globalAt(key: string): PerlSymbol | undefined;
  isSetOnce(symbol: PerlSymbol): boolean;
  isVolatile(symbol: PerlSymbol): boolean;
  /** Whether a signal handler, a destructor or the like opens a handle, and so may at any point. */
  isChangedImplicitly(symbol: PerlSymbol): boolean;
}

/** What a walk finds. */
export class Findings {
  readonly calls: IoCall[] = [];
  readonly lineUses: LineUse[] = [];
  readonly keptNames: KeptName[] = [];
  readonly stops: Node[] = [];
  /** Whether it compares a line with something, or looks one up. */
  meetsLines = false;
  /** How it saw each of its opens. */
  readonly descriptions = new Map<Opening, Description>();
  /** The values of variables that are set once, for the subs that share them. */
  readonly settled = new Map<PerlSymbol, Value>();
  /** What it puts in the fields of `$self`, and the keys at which it does. */
  readonly fields = new Map<string, { value: Value; keys: Set<Node> }>();
  readonly callees = new Map<Callee, CallSites>();
  /** What is known where the code outside subs ends. */
  ending: Context | undefined;
  /** The barewords that are open there. */
  readonly leftOpen = new Map<PerlSymbol, Value>();
}

export interface CallSites {
  /** How many calls were found before the first. */
  position: number;
  count: number;
  context: Context;
}

/** Where `next`, `last` or `return` leads. */
export interface JumpTarget {
  kind: 'loop' | 'eval';
  label: string | undefined;
  next: Junction;
  last: Junction;
}

const NO_FACTS: FileFacts = {};

/** One walk through one unit. */
export class Flow {
  state: State;
  readonly found = new Findings();
  readonly special: SpecialSymbols;
  readonly emptyState: State;
  /** A loop is first walked only to see what it changes; nothing is recorded then. */
  isRehearsal = false;
  readonly loopChanges = new Map<Node, { changes: Change[]; runsOtherCode: boolean }>();
  readonly jumpTargets: JumpTarget[] = [];
  /** The paths that a `goto` has sent ahead to each label. */
  readonly labels = new Map<string, Junction>();
  readonly exits = new Junction();
  readonly endBlocks = new Set<Block>();
  result: Value | undefined;
  readonly inputs: Input[] = [];
  /** The calls that it makes on them. */
  readonly steps: Step[] = [];
  /** The keys of the handles that have several holders. */
  readonly sharedHandles = new Set<string>();
  /** Whether `@_` is used in a way that cannot be followed. */
  hasOpaqueArguments = false;
  changesArguments = false;
  /** Whether a name from `readdir` has been seen. Until then, no condition need be searched for one. */
  hasListings = false;
  hasDirectories = false;
  /** Whether it, or a sub that it calls, has a command, a glob or a format that outside input could spoil. */
  reachesCommands = false;
  lastMatch: Pattern | undefined;
  /** Its `$1`, where that is all of its subject. */
  lastCapture: Value | undefined;
  /** The containers of which the loops that are being walked rework an element, with what that becomes. */
  readonly reworked: { container: Expression; item: Value }[] = [];
  lastCall: IoCall | undefined;
  /** The offset of the last command, before which Perl flushes every handle. */
  lastFork = -1;
  /** The variables that `local`, or the end of a loop over them, will put back. */
  readonly localized: { symbol: PerlSymbol; value: Value | undefined }[] = [];
  readonly everLocalized = new Set<PerlSymbol>();
  /** The variables from outside the unit whose value it uses, and those that it changes. */
  readonly reads = new Set<PerlSymbol>();
  readonly writes = new Set<PerlSymbol>();
  /** The variables that have held a handle, and that other code could open again. */
  readonly exposedHandles = new Set<PerlSymbol>();
  /** Whether it runs code that is taken to change no variable, but may open any handle. */
  reopensHandles = false;
  /** Counts the calls of code that cannot be seen. */
  epoch = 0;
  /** The mark of what is known in this epoch. It is kept in the state, since each path has its own. */
  private stamp = unknown().set(knownSince, 0);
  private readonly keyedSlots = new Map<string, number>();
  private readonly capacity: number;

  /** A unit may be walked more than once, and each open in it must be the same one every time. */
  constructor(
    readonly tree: Tree,
    readonly names: Names,
    readonly sub: Sub | undefined,
    readonly provider: SummaryProvider,
    readonly openings: Map<object, Opening>,
    readonly external: ExternalCode,
  ) {
    this.special = names.special;
    this.capacity = names.symbols.slotCount + 256 + 4 * (names.units.get(sub)?.size ?? 0);
    this.state = this.emptyState = State.empty(this.capacity);
  }

  read(symbol: PerlSymbol): Value {
    const value = this.peek(symbol);
    const isExposed = this.isExposed(symbol);
    if (value && (!isExposed || this.isFresh(symbol, value) || !this.mayHaveChanged(symbol, value))) return value;
    if (isExposed && this.isFromOutside(symbol)) this.reads.add(symbol);
    const known = (isExposed ? this.settledValue(symbol) : undefined) ?? (value ? forget(value) : unknown());
    if (symbol.isList) known.isList = true;
    else if (isExposed && !known.known && this.sub && symbol.declaration)
      known.set(objectClass, this.provider.classOfVariable(symbol));
    // No other code can have filled this hash.
    if (!isExposed && !symbol.isSpecial && symbol.name.startsWith('%') && !this.sub)
      known.set(contents, { ...NO_CONTENTS, keys: nothing() });
    this.refine(symbol, known);
    return known;
  }

  /** What was last known of a variable, though unseen code may have changed it since. */
  peek(symbol: PerlSymbol): Value | undefined {
    const value = this.state.get(symbol.slot);
    return value && this.sharedHandles.size > 0 ? this.current(value) : value;
  }

  /** A value with the state that its handle has now, whichever holder has changed that. */
  current(value: Value): Value {
    const own = value.get(handleState);
    const now = own?.isCopied && !own.isUncertain && !own.hasEscaped ? this.at(value.key)?.get(sharedState) : undefined;
    if (!own || !now || now === own) return value;
    // On another path it had no slot yet.
    return value.with(handleState, now.isUncertain ? { ...joinHandles(own, now, true), isUncertain: undefined } : now);
  }

  /** What the state has for something that is no variable. */
  at(key: string): Value | undefined {
    const slot = this.keyedSlots.size > 0 ? this.keyedSlots.get(key) : undefined;
    return slot === undefined ? undefined : this.state.get(slot);
  }

  put<Data>(key: string, fact: Fact<Data>, data: Data): void {
    const slot = this.keyedSlots.get(key) ?? this.names.symbols.slotCount + this.keyedSlots.size;
    if (slot >= this.capacity) return;
    this.keyedSlots.set(key, slot);
    this.state = this.state.set(slot, (this.state.get(slot) ?? unknown()).with(fact, data));
  }

  write(symbol: PerlSymbol, value: Value): void {
    this.refine(symbol, value);
    const isExposed = this.isExposed(symbol);
    // `$_` is in nearly every sub, so only a change of it is told to the callers.
    if ((isExposed || symbol === this.special.topic) && this.isFromOutside(symbol)) this.writes.add(symbol);
    if (!isExposed) return;

    const isOwn = symbol.declaration ? symbol.owner === this.sub : !this.sub;
    if (!this.isRehearsal && isOwn && this.provider.isSetOnce(symbol)) this.found.settled.set(symbol, value);
  }

  /** Notes more about a variable that has not changed. */
  refine(symbol: PerlSymbol, value: Value): void {
    const isExposed = this.isExposed(symbol);
    this.state = this.state.set(symbol.slot, value, isExposed ? this.stamp : undefined);
    if (isExposed && value.get(handleState)) this.exposedHandles.add(symbol);
  }

  localize(symbol: PerlSymbol): void {
    this.localized.push({ symbol, value: this.state.get(symbol.slot) });
    this.everLocalized.add(symbol);
  }

  /** Puts back what was localized since there were so many. */
  restoreLocals(mark: number): void {
    while (this.localized.length > mark) {
      const { symbol, value } = this.localized.pop() as Flow['localized'][number];
      this.state = this.state.set(symbol.slot, value);
    }
  }

  /** Some code that the flow cannot see runs here. */
  runOtherCode(): void {
    this.stamp = unknown().set(knownSince, ++this.epoch);
  }

  fileFacts(key: string): FileFacts {
    return (this.keyedSlots.size > 0 ? this.at(fileKeyOf(key))?.get(file) : undefined) ?? NO_FACTS;
  }

  noteFile(key: string, facts: FileFacts): void {
    this.hasDirectories ||= facts.isDirectory !== undefined;
    this.put(fileKeyOf(key), file, Object.assign({}, this.fileFacts(key), facts));
  }

  forgetFile(key: string): void {
    if (this.fileFacts(key) !== NO_FACTS)
      this.noteFile(key, { isDirectory: undefined, isParent: undefined, isAbsent: undefined, holders: undefined });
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

  /** The input that a value is. */
  inputOf(value: Value): Input | undefined {
    const number = value.get(input);
    return number === undefined ? undefined : this.inputs[number];
  }

  source({ start, end }: Span): string {
    return this.tree.text.slice(start, end);
  }

  isExposed(symbol: PerlSymbol): boolean {
    return symbol.isShared || (this.names.loadsOtherFiles && symbol.isNamedGlobal);
  }

  /** Whether a variable is one that the callers of this unit have too. */
  isFromOutside(symbol: PerlSymbol): boolean {
    if (!this.sub || (symbol.declaration && symbol.owner === this.sub)) return false;
    return !this.everLocalized.has(symbol) || !this.localized.some((it) => it.symbol === symbol);
  }

  private isFresh(symbol: PerlSymbol, value: Value): boolean {
    if (value.get(handleState) && this.provider.isChangedImplicitly(symbol)) return false;
    return this.state.get(~symbol.slot)?.get(knownSince) === this.epoch;
  }

  /** Any use can change a handle, or what a reference leads to. */
  private mayHaveChanged(symbol: PerlSymbol, value: Value): boolean {
    if (value.get(handleState) || (value.get(contents) && !symbol.isList)) return true;
    return (
      (this.names.loadsOtherFiles && !symbol.declaration) ||
      symbol.name.startsWith('*') ||
      this.provider.isVolatile(symbol)
    );
  }

  private settledValue(symbol: PerlSymbol): Value | undefined {
    if (this.names.loadsOtherFiles && !symbol.declaration) return undefined;
    const value = this.found.settled.get(symbol) ?? this.provider.settledValueOf(symbol);
    // What a reference leads to can change though the variable does not.
    return value && !value.isNothing ? withoutReferences(shared(value), symbol.name.startsWith('%')) : undefined;
  }
}
