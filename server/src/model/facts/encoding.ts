import type { DataKind } from '../../reference/row';
import type { Expression, Node } from '../../syntax/tree';
import { keep, type Fact } from './fact';
import { Value } from './value';

// Whether a string is decoded text or bytes, and which of the two a handle or a function takes.

/** `plain` is bytes only because no layer says otherwise. */
export type Coding = DataKind | 'plain';

export interface Encoding {
  /** `either` keeps a summary from giving a value the kind of the argument that it is made of. */
  kind: Coding | 'either';
  /** The read or the call that made it so. */
  by?: Node;
}

export const EITHER: Encoding = { kind: 'either' };

const common = (a: Encoding, b: Encoding): Encoding => (a.kind === b.kind ? a : EITHER);

export const encoding: Fact<Encoding> = {
  join: common,
  joinOne: () => EITHER,
  joinUntouched: () => undefined,
  item: keep,
  derived: keep,
  unseen: () => undefined,
  concatenation: (parts) => parts.flatMap((part) => part.get(encoding) ?? []).reduce(common),
  returned: keep,
  shared: keep,
  exported: (known, exporter) =>
    known.by && known.kind !== 'plain' ? { ...known, by: exporter.node(known.by, 'coding') } : EITHER,
};

/** Where data goes. It is plain data, so that a summary can hold it. */
export interface Sink {
  /** A `digest` is any function that makes something else of bytes. */
  what: 'handle' | 'file' | 'digest' | 'decoder' | 'encoder';
  takes: Coding | undefined;
  /** For a standard handle, whose layers the whole file decides. */
  stream?: string;
  /** Whether Windows would translate its line ends. */
  isTextMode?: boolean;
}

/** Data that a call hands to a sub, which passes it on to a sink. */
export interface HandedData {
  node: Expression;
  value: Value;
  sink: Sink;
}
