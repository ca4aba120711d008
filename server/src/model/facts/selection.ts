import type { Node } from '../../syntax/tree';
import { keep, type Fact } from './fact';

/** The `select` that returned a handle. */
export const selectedBefore: Fact<Node> = { shared: keep };
