// A path or a command as far as it is known.
import type { Model } from '../../model/model';
import {
  bitOf,
  label,
  piecesOf,
  QUOTED,
  SOURCES,
  sourcesOf,
  type Source,
  type Value,
} from '../../model/queries/values';

export interface Target {
  text: string;
  /** As bits, in the order of `SOURCES`. */
  from: number;
}

const MAX_DEPTH = 4;
const MAX_ALTERNATIVES = 20;

export const plainTarget = (text: string, source: Source): Target => ({ text, from: bitOf(source) });

export const UNKNOWN_TARGET = plainTarget('{?}', 'unknown');

export const sourcesIn = (bits: number): Source[] => SOURCES.filter((it) => bits & bitOf(it));

export function joined(parts: readonly Target[], between: string): Target {
  return { text: parts.map(({ text }) => text).join(between), from: parts.reduce((bits, { from }) => bits | from, 0) };
}

/** One for each item, where the value is a list that is written out. */
export function wordsIn(model: Model, value: Value): Target[] {
  const words = value.isList ? value.get(label)?.words : undefined;
  return words ? words.flatMap((it) => (it.isNothing ? [] : wordsIn(model, it))) : [targetOf(model, value)];
}

/** One for each path that a value is known to be one of. */
export function targetsOf(model: Model, value: Value): Target[] {
  const {
    words,
    among = words,
    pattern,
  } = (value.text === undefined && !value.pieces ? value.get(label) : undefined) ?? {};
  if (pattern) return [targetOf(model, pattern)];
  const all = among?.flatMap((it) => (it.isNothing ? [] : targetsOf(model, it)));
  return all && all.length <= MAX_ALTERNATIVES ? all : [targetOf(model, value)];
}

export function targetOf(model: Model, value: Value, depth = 0): Target {
  if (value.text !== undefined) return plainTarget(value.text, 'constant');
  if (value.pieces)
    return joined(
      value.pieces.map((it) => targetOf(model, it, depth)),
      '',
    );
  const { text = value.source ? model.source(value.source) : '?', symbol } = value.get(label) ?? {};
  // The walk of a sub for its callers knows nothing of the variables around it.
  const settled = symbol && depth < MAX_DEPTH ? model.settled.get(symbol) : undefined;
  if (settled && (settled.text !== undefined || settled.pieces)) return targetOf(model, settled, depth + 1);
  const known = sourcesOf(value);
  return { text: `{${text}}`, from: settled && known === bitOf('unknown') ? sourcesOf(settled) : known };
}

/** A word of a command line, which `filesOf` gives as a key. */
export function targetOfWord(model: Model, command: readonly Value[], key: string): Target {
  const pieces = command
    .flatMap(piecesOf)
    .flatMap((value) => (value.text === undefined ? { value, own: value.key.replaceAll(QUOTED, '') } : []))
    .sort((a, b) => b.own.length - a.own.length);
  const parts: Target[] = [];
  for (let rest = key; rest !== '';) {
    // The key of an element holds those of its array and its index.
    const piece = pieces.find(({ own }) => own !== '' && rest.startsWith(own));
    const part = piece?.own ?? /^[^\0]+|^[^]*\0/.exec(rest)?.[0] ?? rest;
    parts.push(
      piece ? targetOf(model, piece.value) : part.includes('\0') ? UNKNOWN_TARGET : plainTarget(part, 'constant'),
    );
    rest = rest.slice(part.length);
  }
  return joined(parts, '');
}
