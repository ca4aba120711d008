import type { Node } from '../../syntax/tree';
import { keep, type Fact } from './fact';

/** The read whose newline a value ends in. */
export const lineEnd: Fact<Node> = {
  join: keep,
  item: keep,
  concatenation: (parts) => parts.at(-1)?.get(lineEnd),
  returned: keep,
  shared: keep,
};
