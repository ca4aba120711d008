import type { Node } from '../../syntax/tree';
import { always, keep, ofAnyPart, type Fact } from './fact';

/** Where a value may come from outside the program. */
export const origin: Fact<Node> = {
  join: keep,
  joinOne: keep,
  item: keep,
  concatenation: ofAnyPart,
  derived: keep,
  returned: keep,
  matters: always,
  shared: keep,
  exported: (node, exporter) => exporter.node(node, 'origin'),
};
