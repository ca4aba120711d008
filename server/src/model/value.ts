import type { Expression, Node } from '../syntax/tree';
import type { Opening } from './ioCall';
import type { PerlSymbol } from './names/symbols';

// A fact that is a node says where it comes from. Unless it says "may", a fact holds on every path.

/** What is known of a handle at one point. */
export interface HandleState {
  /** The opens that it may come from; empty if that is unknown. */
  openings: readonly Opening[];
  /** Whether other code may hold it too, so that nothing more can be told. */
  hasEscaped?: boolean;
  /** Whether it was opened on some paths only. */
  isUncertain?: boolean;
  closedBy?: Node;
  /** Whether a `close`, or a failure of its open, may come before. */
  mayBeClosed?: boolean;
  /** A `print` that may be followed by no flush. */
  unflushedBy?: Node;
  /** A read that may have left data in the buffer. */
  bufferedBy?: Node;
  mayAutoflush?: boolean;
  /** Whether it may be free of newline translation. */
  mayBeBinary?: boolean;
  /** Whether anything may have been written to it. */
  mayBeWritten?: boolean;
  wasRead?: boolean;
  wasWritten?: boolean;
  /** A `seek` to somewhere other than the end, with no read since. */
  movedBy?: Node;
  /** An open that emptied this handle's file. */
  clobberedBy?: Node;
}

/** A name from `readdir`, or a path that ends in one. */
export interface DirectoryEntry {
  read: Node;
  /** The key of the name itself. */
  key: string;
  /** The directory that was listed, if it is known. */
  directory: Value | undefined;
  hasDirectoryBefore: boolean;
  /** Whether the name is the last part of the text. */
  isLast: boolean;
  /** Which of `.` and `..` it cannot be. */
  excludedDots: number;
}

export const DOT = 1;
export const DOT_DOT = 2;
export const BOTH_DOTS = DOT | DOT_DOT;

/** What is known of the file that a path names. */
export interface FileFacts {
  isDirectory?: Node;
  isLink?: Node;
  isAbsent?: Node;
  /** The variables that hold a handle on it. */
  holders?: readonly PerlSymbol[];
  excludedDots?: number;
}

/** Longer texts are not kept, so that repeated concatenation stays cheap. */
const MAX_KEY_LENGTH = 2000;
const MAX_PIECES = 40;

let counter = 0;

/** Keys count from the start in each analysis, so that no result depends on what was analysed before. */
export function restartKeys(): void {
  counter = 0;
}

export function freshKey(): string {
  return `\0${String(++counter)}\0`;
}

/** What is known of a value. For a list, it is what all the items have in common. Never changed once it is shared. */
export class Value {
  text: string | undefined = undefined;
  number: number | undefined = undefined;
  /** The literal, the named constant or the special variable that it is. */
  source: Expression | undefined = undefined;
  /** The parts of a concatenation. */
  pieces: readonly Value[] | undefined = undefined;
  isList = false;
  /** `undef`, or an empty list. */
  isNothing = false;
  /** It has no whitespace and no shell syntax. */
  isWord = false;
  /** It went through `quotemeta` or the like. */
  isEscaped = false;
  /** The read whose newline it ends in. */
  newline: Node | undefined = undefined;
  /** Where it may come from outside the program. */
  outside: Node | undefined = undefined;
  /** Why it names a directory. */
  directory: Node | undefined = undefined;
  handle: HandleState | undefined = undefined;
  /** Facts that few values have, kept apart so that the many stay small. */
  rare: RareFacts | undefined = undefined;

  /** Most values are never asked for their key, so a fresh one is made only on demand. */
  constructor(private knownKey?: string) {}

  /** Values with equal keys are equal. A constant's key is its text. */
  get key(): string {
    return (this.knownKey ??= freshKey());
  }

  set key(key: string) {
    this.knownKey = key;
  }

  equals(other: Value): boolean {
    return this === other || (this.knownKey !== undefined && this.knownKey === other.knownKey);
  }

  copy(): Value {
    const copy = new Value(this.key);
    copy.text = this.text;
    copy.number = this.number;
    copy.source = this.source;
    copy.pieces = this.pieces;
    copy.isList = this.isList;
    copy.isNothing = this.isNothing;
    copy.isWord = this.isWord;
    copy.isEscaped = this.isEscaped;
    copy.newline = this.newline;
    copy.outside = this.outside;
    copy.directory = this.directory;
    copy.handle = this.handle;
    copy.rare = this.rare;
    return copy;
  }

  with(facts: Partial<Pick<Value, Fact>>): Value {
    return Object.assign(this.copy(), facts);
  }

  withRare(facts: RareFacts): Value {
    return this.with({ rare: Object.assign({}, this.rare, facts) });
  }
}

type Fact = Exclude<keyof Value, 'equals' | 'copy' | 'with' | 'withRare'>;

export interface RareFacts {
  entry?: DirectoryEntry;
  file?: FileFacts;
  /** Which argument of the current sub it is. */
  parameter?: number;
  /** The class of an object that the model knows. */
  object?: 'Path::Tiny' | 'File::Temp' | 'IO::File';
  /** The variable whose File::Temp object this is the name of. */
  temporaryOwner?: PerlSymbol;
  /** The `pack` that made it. */
  packedBy?: Node;
  /** The `read` or `readline` that its bytes come from. */
  readBy?: Node;
  /** The `select` that returned it. */
  selectedBefore?: Node;
  /** For `_`: the last test followed links, and looked at this path. */
  followedLinks?: Node;
  lastPath?: Value;
  /** The items of a short list, one by one. */
  items?: readonly Value[];
  /** Elements that were assigned, by their key. */
  fields?: ReadonlyMap<string, Value>;
}

export function unknown(facts?: Partial<Pick<Value, Fact>>): Value {
  return facts ? Object.assign(new Value(), facts) : new Value();
}

export function constant(text: string, source?: Expression): Value {
  const value = new Value(text.length > MAX_KEY_LENGTH ? undefined : text);
  value.text = text;
  value.source = source;
  return value;
}

export function numeric(number?: number, source?: Expression): Value {
  const value = number === undefined ? new Value() : constant(String(number));
  value.number = number;
  value.source = source;
  value.isWord = true;
  return value;
}

export function nothing(isList = false): Value {
  const value = new Value();
  value.isNothing = true;
  value.isList = isList;
  return value;
}

/** Whether a value is sure to have no whitespace and no shell syntax. */
export function isWord(value: Value): boolean {
  return value.isWord || value.isNothing || (value.text !== undefined && /^[\w./,:=+@%*?~[\]{}-]*$/.test(value.text));
}

/** A value made from another in an unknown way: only its origin is left. */
export function derived(from: Value): Value {
  const value = new Value();
  value.outside = from.outside;
  return value;
}

/** A list in scalar context is a count. */
export function scalar(value: Value): Value {
  return value.isList ? numeric() : value;
}

/** What holds for any one item of a list. */
export function itemOf(list: Value, key?: string): Value {
  const item = new Value(key);
  item.isWord = isWord(list) && !list.isNothing;
  item.isEscaped = list.isEscaped;
  item.newline = list.newline;
  item.outside = list.outside;
  item.directory = list.directory;
  if (!list.rare) return item;
  const { entry, object, packedBy, readBy } = list.rare;
  if (entry ?? packedBy ?? readBy ?? object === 'Path::Tiny') {
    item.rare = {
      entry: entry && { ...entry, key: item.key },
      object: object === 'Path::Tiny' ? object : undefined,
      packedBy,
      readBy,
    };
  }
  return item;
}

export function listOf(item: Value): Value {
  const list = itemOf(item);
  list.isList = true;
  list.isNothing = item.isNothing;
  return list;
}

export function piecesOf(value: Value): readonly Value[] {
  return value.pieces ?? [value];
}

export function concatenate(values: readonly Value[]): Value {
  const pieces: Value[] = [];
  const result = new Value();
  let key = '';
  result.isWord = true;
  for (const value of values) {
    key += value.key;
    result.outside ??= value.outside;
    result.isWord &&= isWord(value);
    if (pieces.length <= MAX_PIECES) appendPieces(pieces, value);
  }
  const [first] = pieces;
  if (!first) return constant('');
  const isWhole = pieces.length <= MAX_PIECES;
  if (!isWhole) return result;
  if (key.length <= MAX_KEY_LENGTH) result.key = key;
  if (pieces.length === 1) return first.text === undefined ? stringified(first) : constant(first.text);
  const last = pieces[pieces.length - 1] ?? first;
  result.pieces = pieces;
  result.newline = last.newline;
  if (values.some((value) => value.rare)) result.rare = rareFactsOfPieces(values.filter((value) => value.text !== ''));
  return result;
}

function appendPieces(pieces: Value[], value: Value): void {
  if (value.pieces) {
    for (const piece of value.pieces) appendPieces(pieces, piece);
    return;
  }
  const previous = pieces.length > 0 ? pieces[pieces.length - 1] : undefined;
  if (value.text === '') return;
  if (value.text === undefined || previous?.text === undefined) pieces.push(value);
  else if (previous.text.length + value.text.length > MAX_KEY_LENGTH) pieces.push(new Value());
  else pieces[pieces.length - 1] = constant(previous.text + value.text);
}

function rareFactsOfPieces(values: readonly Value[]): RareFacts {
  const index = values.findLastIndex((value) => value.rare?.entry);
  const entry = values[index]?.rare?.entry;
  return {
    entry: entry && {
      ...entry,
      hasDirectoryBefore: entry.hasDirectoryBefore || index > 0,
      isLast: entry.isLast && index === values.length - 1,
    },
    packedBy: values.find((value) => value.rare?.packedBy)?.rare?.packedBy,
  };
}

/** A value in quotes: the same text, but no longer a handle or an object. */
export function stringified(value: Value): Value {
  if (!value.handle && !value.rare?.object) return value;
  return value.with({ handle: undefined, rare: { ...value.rare, object: undefined } });
}
