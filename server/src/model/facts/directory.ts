import type { Node } from '../../syntax/tree';
import { always, keep, type Fact } from './fact';

/** Why a value names a directory. */
export const directory: Fact<Node> = {
  join: keep,
  item: keep,
  returned: keep,
  shared: keep,
  matters: always,
  exported: (node, exporter) => exporter.node(node, 'directory'),
};
