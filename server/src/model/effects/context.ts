// What the callers of a sub know of the variables that they share with it.
import type { Node } from '../../syntax/tree';
import { returned, shared } from '../facts/derive';
import { joinSlots } from '../facts/join';
import { readOfNewline } from '../facts/lineEnd';
import { withoutDots } from '../facts/listing';
import { origin } from '../facts/origin';
import { mattersApartFrom, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import type { Flow } from './flow';
import type { Summary } from './summary';

export interface Context {
  values: ReadonlyMap<PerlSymbol, Value>;
  /** The variables that name a directory, each with why. */
  directories: ReadonlyMap<PerlSymbol, Node>;
}

export const NO_CONTEXT: Context = { values: new Map(), directories: new Map() };

export function directoriesAmong(flow: Flow, symbols: readonly PerlSymbol[]): Map<PerlSymbol, Node> {
  const directories = new Map<PerlSymbol, Node>();
  for (const symbol of flow.hasDirectories ? symbols : []) {
    const facts = flow.state.get(symbol.slot) && flow.fileFacts(flow.read(symbol).key);
    if (facts?.isDirectory && !facts.isLink) directories.set(symbol, facts.isDirectory);
  }
  return directories;
}

/** Only a newline can do harm in code that has no file operation, and outside input only in a command. */
export function contextAt(
  flow: Flow,
  symbols: readonly PerlSymbol[],
  { reachesFiles, reachesCommands }: Pick<Summary, 'reachesFiles' | 'reachesCommands'>,
): Context {
  const idle = reachesCommands ? undefined : origin;
  const values = new Map<PerlSymbol, Value>();
  for (const symbol of symbols) {
    if (!mattersApartFrom(flow.state.get(symbol.slot), idle) || symbol === flow.special.lastStat) continue;
    const value = flow.read(symbol);
    if (reachesFiles ? mattersApartFrom(value, idle) : readOfNewline(value))
      values.set(symbol, inContext(flow.current(value)));
  }
  const directories = directoriesAmong(flow, reachesFiles ? symbols : []);
  return values.size + directories.size > 0 ? { values, directories } : NO_CONTEXT;
}

/** The numbers of the caller's arguments mean nothing in another sub. */
function inContext(value: Value): Value {
  return shared(withoutDots(returned(value)));
}

export function joinContexts(a: Context, b: Context): Context {
  if (a === b) return a;
  const values = new Map<PerlSymbol, Value>();
  for (const symbol of new Set([...a.values.keys(), ...b.values.keys()])) {
    const value = joinSlots(a.values.get(symbol), b.values.get(symbol));
    if (value) values.set(symbol, value.copy({ isList: symbol.isList }));
  }
  return { values, directories: new Map([...a.directories].filter(([symbol]) => b.directories.has(symbol))) };
}

/** The context of a sub that other code may call too. A directory is still one for the calls that are seen. */
export function withUnseenCallers(context: Context): Context {
  return { values: joinContexts(context, NO_CONTEXT).values, directories: context.directories };
}

export function enterContext(flow: Flow, { values, directories }: Context): void {
  for (const [symbol, value] of values) if (!flow.provider.settledValueOf(symbol)) flow.refine(symbol, value);
  noteDirectories(flow, directories);
}

export function noteDirectories(flow: Flow, directories: Context['directories']): void {
  for (const [symbol, isDirectory] of directories) flow.noteFile(flow.read(symbol).key, { isDirectory });
}
