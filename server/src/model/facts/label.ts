// What an audit shows of a value that is not constant. Only a model that is made with `labelsValues` has these facts.
import type { PerlSymbol } from '../names/symbols';
import { keep, type Fact } from './fact';
import type { Value } from './value';

export interface Label {
  /** The variable, the element or the call that last gave it, as it is written. */
  text: string;
  /** The variable outside its sub that it was read from. */
  symbol?: PerlSymbol;
  /** The items of a list that is written out. */
  words?: readonly Value[];
  /** The values that the variable of a loop takes in turn. */
  among?: readonly Value[];
  /** The wildcard that it, or each of its items, matches. */
  pattern?: Value;
}

export const label: Fact<Label> = {
  item: ({ text, words, pattern }) => (words ?? pattern) && { text, among: words, pattern },
  returned: (known, _result, each) => ({
    ...known,
    words: known.words?.map((it) => each(it)),
    among: known.among?.map((it) => each(it)),
    pattern: known.pattern && each(known.pattern),
  }),
  shared: keep,
  exported: ({ text }) => ({ text }),
};

export const SOURCES = ['constant', 'argument', 'environment', 'request', 'input', 'unknown'] as const;
export type Source = (typeof SOURCES)[number];

export const bitOf = (source: Source): number => 1 << SOURCES.indexOf(source);

const [CONSTANT, UNKNOWN] = [bitOf('constant'), bitOf('unknown')];

export const hasOutside = (bits: number): boolean => (bits & ~(CONSTANT | UNKNOWN)) !== 0;

/** All that a value may be made of, as bits. */
export const sources: Fact<number> = {
  join: (a, b) => a | b,
  joinOne: (bits) => bits | UNKNOWN,
  item: keep,
  concatenation: (parts) => parts.reduce((bits, part) => bits | sourcesOf(part), 0),
  // What was outside stays so, but a constant may have been given any other part.
  derived: (bits) => (hasOutside(bits) ? bits : undefined),
  returned: keep,
  shared: keep,
  exported: keep,
  matters: hasOutside,
};

export const sourcesOf = (value: Value): number =>
  value.get(sources) ?? (value.text === undefined ? UNKNOWN : CONSTANT);
