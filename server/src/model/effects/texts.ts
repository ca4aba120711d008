// The builtins that make one text of another.
import { loopAround } from '../../syntax/position';
import type { Call, Node } from '../../syntax/tree';
import { packedBy, readBy } from '../facts/bytes';
import { absentCharacters } from '../facts/characters';
import { concatenate } from '../facts/concatenate';
import { derived } from '../facts/derive';
import { encoding } from '../facts/encoding';
import { madeFrom } from '../facts/input';
import { join } from '../facts/join';
import { endOfItemAt, lineEnd, newlineOf } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { untrusted } from '../facts/untrusted';
import { constant, isWord, nothing, numeric, unknown, type Value } from '../facts/value';
import type { Flow } from './flow';
import { listFrom } from './lists';
import { disturb } from './places';

export function changeCase(value: Value): Value {
  const changed = derived(value).set(lineEnd, value.get(lineEnd)).set(absentCharacters, value.get(absentCharacters));
  changed.isWord = isWord(value);
  changed.isEscaped = value.isEscaped;
  return changed;
}

/** The result of `sprintf`, as far as its format is plain. */
export function format([template, ...values]: readonly Value[]): Value {
  const parts = template?.text?.split(/(%[-+ 0#]*\d*(?:\.\d+)?[a-zA-Z%])/);
  if (!parts || values.some((value) => value.isList)) return derived(values.reduce(join, template ?? unknown()));
  return concatenate(
    parts.map((part, i) => {
      if (i % 2 === 0 || part === '%%') return constant(i % 2 ? '%' : part);
      const value = values.shift() ?? unknown();
      return part === '%s' ? value : part.endsWith('s') ? derived(value) : numeric();
    }),
  );
}

/** The items of a list in one text, by `join` or in quotes. */
export function textOfItems(list: Value): Value {
  return unknown({ isEscaped: list.isEscaped || isWord(list) })
    .set(origin, list.get(origin))
    .set(untrusted, list.get(untrusted))
    .set(madeFrom, list.get(madeFrom));
}

export function joinList([separator = unknown(), ...values]: readonly Value[]): Value {
  if (separator.text !== undefined && values.every((value) => !value.isList && !value.get(readBy))) {
    return concatenate(values.flatMap((value, i) => (i === 0 ? [value] : [separator, value])));
  }
  const last = values.at(-1);
  const all = values.reduce(join, nothing());
  return textOfItems(all)
    .set(encoding, all.get(encoding))
    .set(readBy, all.get(readBy))
    .set(lineEnd, last && (last.isList ? endOfItemAt(last, -1, () => true) : last.get(lineEnd)));
}

export function takeSubstring(flow: Flow, call: Call, values: readonly Value[]): Value {
  const { args, parent } = call;
  const value = listFrom(flow, args, values);
  const isChanged =
    args.length > 3 || parent?.kind === 'binary' || (parent?.kind === 'assignment' && parent.target === call);
  if (args[0] && isChanged) disturb(flow, args[0]);
  return derived(value);
}

export function pack(call: Call, template: Value | undefined): Value {
  // Templates of text fields alone, and the encodings, give text.
  const isBinary = template?.text !== undefined && /[^AaZUuWx\d\s*@()[\]]/.test(template.text);
  return unknown().set(packedBy, isBinary ? call : undefined);
}

/** `.=`. Lines that a loop gathers so are a text, which is meant to have its newlines. */
export function append(node: Node, old: Value, more: Value): Value {
  const text = concatenate(old.isNothing ? [more] : [old, more]);
  const source = newlineOf(text)?.source;
  return source !== undefined && loopAround(node) ? text.with(lineEnd, { state: 'unknown', source }) : text;
}
