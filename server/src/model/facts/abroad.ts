// A value on its way from one file to another. It can take no node along, so each is swapped for one of the other side.
import type { Node } from '../../syntax/tree';
import { returned } from './derive';
import type { Opening } from './ioCall';
import { Value } from './value';

/** What a node is to the fact that holds it. */
export type Step = 'read' | 'open' | 'close' | 'directory' | 'origin';

export interface Carrier {
  node(node: Node, step: Step): Node;
  opening(opening: Opening): Opening;
}

/** A place in another file, within one line. All count from 0: `character` in UTF-16 units, `column` in code points. */
export interface FarPlace {
  location: string;
  line: number;
  character: number;
  column: number;
  length: number;
}

export type FarSteps = Partial<Record<Step, FarPlace>>;

export function abroad(from: Value, carrier: Carrier): Value {
  const value = returned(from);
  const { known } = value;
  value.known = undefined;
  for (let it = known; it; it = it.next) value.set(it.fact, it.fact.abroad?.(it.data, carrier));
  return value;
}
