import type { Expression } from '../../syntax/tree';
import type { Fact, Known } from './fact';

/** Longer texts are not kept, so that repeated concatenation stays cheap. */
export const MAX_KEY_LENGTH = 2000;

/** All keys are as long as each other, so that no limit depends on what was analysed before. */
const KEYS = 100_000_000;
let counter = 0;

export function freshKey(): string {
  counter = (counter + 1) % (9 * KEYS);
  return `\0${String(KEYS + counter)}\0`;
}

/** Stands before the key of a value that went through `quotemeta`. */
export const QUOTED = '\0\\Q';

type Traits = Pick<
  Value,
  'key' | 'text' | 'number' | 'source' | 'pieces' | 'isList' | 'isNothing' | 'isWord' | 'isEscaped'
>;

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
  known: Known | undefined = undefined;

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

  get<Data>(fact: Fact<Data>): Data | undefined {
    for (let it = this.known; it; it = it.next) if (it.fact === fact) return it.data as Data;
    return undefined;
  }

  /** Sets a fact, or takes it away, on a value that nothing else holds yet. */
  set<Data>(fact: Fact<Data>, data: Data | undefined): this {
    const next = without(this.known, fact);
    this.known = data === undefined ? next : { fact, data, next };
    return this;
  }

  with<Data>(fact: Fact<Data>, data: Data | undefined): Value {
    return this.copy().set(fact, data);
  }

  copy(traits?: Partial<Traits>): Value {
    const copy = new Value(this.key);
    copy.text = this.text;
    copy.number = this.number;
    copy.source = this.source;
    copy.pieces = this.pieces;
    copy.isList = this.isList;
    copy.isNothing = this.isNothing;
    copy.isWord = this.isWord;
    copy.isEscaped = this.isEscaped;
    copy.known = this.known;
    return traits ? Object.assign(copy, traits) : copy;
  }
}

function without(known: Known | undefined, fact: Fact<unknown>): Known | undefined {
  if (!known || known.fact === fact) return known?.next;
  const next = without(known.next, fact);
  return next === known.next ? known : { fact: known.fact, data: known.data, next };
}

export function unknown(traits?: Partial<Traits>): Value {
  return traits ? Object.assign(new Value(), traits) : new Value();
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

/** The same, of a value that is set. */
export const holdsWord = (value: Value | undefined): boolean => value?.isNothing === false && isWord(value);

/** A list in scalar context is a count. */
export function scalar(value: Value): Value {
  return value.isList ? numeric() : value;
}

export function piecesOf(value: Value): readonly Value[] {
  return value.pieces ?? [value];
}

export const matters = (value: Value | undefined): boolean => mattersApartFrom(value, undefined);

/** `idle` is a fact that is of no use where the value goes. */
export function mattersApartFrom(value: Value | undefined, idle: Fact<unknown> | undefined): boolean {
  for (let it = value?.known; it; it = it.next) if (it.fact !== idle && it.fact.matters?.(it.data, idle)) return true;
  return false;
}
