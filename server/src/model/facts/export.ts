// A value on its way from one file to another. It can take no node along, so each is swapped for one of the other side.
import type { Node } from '../../syntax/tree';
import type { Callee } from '../names/units';
import type { Opening } from './ioCall';
import { Value } from './value';

/** What a node is to the fact that holds it. */
export type Step = 'read' | 'open' | 'close' | 'directory' | 'origin' | 'coding';

export interface Exporter {
  node(node: Node, step: Step): Node;
  opening(opening: Opening): Opening;
  code(callee: Callee | object): object | undefined;
}

/** A place in another file, within one line. All count from 0: `character` in UTF-16 units, `column` in code points. */
export interface ExternalPlace {
  location: string;
  line: number;
  character: number;
  column: number;
  length: number;
}

export type ExternalSteps = Partial<Record<Step, ExternalPlace>>;

/** `from` is a value of a summary. */
export function exported(from: Value, exporter: Exporter): Value {
  const value = from.copy({ pieces: from.pieces?.map((piece) => exported(piece, exporter)) });
  const { known } = value;
  value.known = undefined;
  for (let it = known; it; it = it.next) value.set(it.fact, it.fact.exported?.(it.data, exporter));
  return value;
}
