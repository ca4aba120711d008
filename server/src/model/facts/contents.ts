// What a hash or an array holds, or one that a reference leads to.
import { forget, shared } from './derive';
import { exported } from './export';
import type { Fact } from './fact';
import { items } from './items';
import { join, joinSlots } from './join';
import { mattersApartFrom, type Value } from './value';

export interface Contents {
  /** The elements that were last set, by the key of their index. */
  fields: ReadonlyMap<string, Value>;
  /** What the values of a hash have in common that were stored under a key which is not constant. */
  others: Value | undefined;
  /** What all the keys of a hash have in common; nothing if some are not known. */
  keys: Value | undefined;
  /** The array that a reference leads to. */
  list: Value | undefined;
}

export const NO_CONTENTS: Contents = { fields: new Map(), others: undefined, keys: undefined, list: undefined };

export const isConstantKey = (key: string): boolean => !key.includes('\0');

export const contents: Fact<Contents> = {
  join: (a, b) => (a === b ? a : joinContents(a, b, a.keys && b.keys && join(a.keys, b.keys))),
  joinOne: (one) => worthKeeping(joinContents(one, NO_CONTENTS, undefined)),
  joinUntouched: (one) => worthKeeping(joinContents(one, NO_CONTENTS, one.keys)),
  item: worthKeeping,
  unseen: (known) => worthKeeping({ ...mapContents(known, forget), keys: undefined }),
  returned: (known, _result, each) =>
    known.fields.size > 0 || worthKeeping(known) ? mapContents(known, each) : undefined,
  shared: (known) => mapContents(known, shared),
  exported: (known, exporter) => mapContents(known, (value) => exported(value, exporter)),
  matters: holdsWhatMatters,
};

function holdsWhatMatters({ others, keys, list, fields }: Contents, idle?: Fact<unknown>): boolean {
  if (mattersApartFrom(others, idle) || mattersApartFrom(keys, idle) || mattersApartFrom(list, idle)) return true;
  for (const field of fields.values()) if (mattersApartFrom(field, idle)) return true;
  return false;
}

function worthKeeping(known: Contents): Contents | undefined {
  return holdsWhatMatters(known) ? known : undefined;
}

function joinFields(a: Contents['fields'], b: Contents['fields']): Contents['fields'] {
  if (a === b || a.size + b.size === 0) return a;
  const fields = new Map<string, Value>();
  const add = (_: Value, key: string): void => {
    const isKept = !fields.has(key) && (isConstantKey(key) || (a.has(key) && b.has(key)));
    const joined = isKept ? joinSlots(a.get(key), b.get(key)) : undefined;
    if (joined) fields.set(key, joined);
  };
  a.forEach(add);
  b.forEach(add);
  return fields;
}

function joinContents(a: Contents, b: Contents, keys: Value | undefined): Contents {
  const fields = joinFields(a.fields, b.fields);
  // An element that one path did not store is not there to be read.
  const either = (x: Value | undefined, y: Value | undefined): Value | undefined => (x && y ? join(x, y) : (x ?? y));
  return { fields, keys, others: either(a.others, b.others), list: joinSlots(a.list, b.list)?.copy({ isList: true }) };
}

export function mapContents({ fields, others, keys, list }: Contents, change: (value: Value) => Value): Contents {
  let kept: Map<string, Value> | undefined;
  fields.forEach((field, key) => {
    if (isConstantKey(key)) (kept ??= new Map()).set(key, change(field));
  });
  return {
    fields: kept ?? NO_CONTENTS.fields,
    others: others && change(others),
    keys: keys && change(keys),
    list: list && change(list),
  };
}

const MAX_DEPTH = 2;

/** A value as it is stored in a container. What lies deeper is dropped, so that no join takes long. */
export function shallow(value: Value, depth = MAX_DEPTH): Value {
  const known = value.get(contents);
  if (!known) return value;
  return value.with(contents, depth > 0 ? worthKeeping(mapContents(known, (it) => shallow(it, depth - 1))) : undefined);
}

/** A value after a copy of the references in it has gone elsewhere, through which their contents may change. */
export function withoutReferences(value: Value, isHash = false): Value {
  const known = value.get(contents);
  if (!known) return value;
  return value.with(contents, isHash ? mapContents(known, withoutReferences) : contents.unseen?.(known));
}

/** What a list would be as a hash. */
export const pairs: Fact<Contents> = {};

/** The values that lie directly inside one. */
export function valuesIn(value: Value): readonly Value[] {
  const fields = value.get(contents)?.fields;
  const listed = value.get(items) ?? [];
  return fields?.size ? [...fields.values(), ...listed] : listed;
}
