import type { Node } from '../../syntax/tree';
import { keep, ofAnyPart, type Fact } from './fact';

/** The `pack` that made a value. */
export const packedBy: Fact<Node> = { join: keep, item: keep, concatenation: ofAnyPart, returned: keep, shared: keep };

/** The `read` or `readline` that the bytes of a value come from. */
export const readBy: Fact<Node> = { item: keep, returned: keep, shared: keep };
