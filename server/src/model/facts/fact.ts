// A fact is one thing that can be known of a value. Its file says all that happens to it, as the laws below. A law
// that is left out loses the fact. Unless its name says "may", a fact holds on every path.
import type { Exporter } from './export';
import type { Value } from './value';

export interface Fact<Data> {
  /** Two paths meet, and both have the fact. With no law it stays only if it is the very same. */
  join?(a: Data, b: Data, isSameValue: boolean): Data | undefined;
  /** Two paths meet, and the other does not have it. */
  joinOne?(data: Data): Data | undefined;
  /** Two paths meet, and the other never touched the variable. With no law, `joinOne` holds. */
  joinUntouched?(data: Data): Data | undefined;
  /** From a list to one of its items, and from an item to a list of such. */
  item?(data: Data, item: Value): Data | undefined;
  /** Texts are put together. It is asked if one of the parts has the fact; none of them is empty. */
  concatenation?(parts: readonly Value[]): Data | undefined;
  /** Another value is made of this one, in a way that is not followed. */
  derived?(data: Data): Data | undefined;
  /** Code that cannot be seen may have changed the variable. With no law, `derived` holds. */
  unseen?(data: Data): Data | undefined;
  /** A sub returns the value, and `result` is what one call of it gets. Any value inside the fact goes through `each`. */
  returned?(data: Data, result: Value, each: (inner: Value) => Value): Data | undefined;
  /** Another sub reads the variable, at a time that is not known. */
  shared?(data: Data): Data | undefined;
  /** A sub gives the value to a caller in another file. */
  exported?(data: Data, exporter: Exporter): Data | undefined;
  /** Whether it is worth following into a container, or into another sub. */
  matters?(data: Data, idle: Fact<unknown> | undefined): boolean;
}

/** The facts of one value. Most have none and few have more than two, so a chain is the cheapest table. */
export interface Known {
  readonly fact: Fact<unknown>;
  readonly data: unknown;
  readonly next: Known | undefined;
}

/** The law that keeps a fact as it is; of two, it keeps the first. */
export const keep = <Data>(data: Data): Data => data;

export const always = (): boolean => true;

/** The law of a concatenation that has a fact if any part has. */
export function ofAnyPart<Data>(this: Fact<Data>, parts: readonly Value[]): Data | undefined {
  return parts.find((part) => part.get(this))?.get(this);
}
