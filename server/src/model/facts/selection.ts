import type { Node } from '../../syntax/tree';
import type { PerlSymbol } from '../names/symbols';
import { keep, type Fact } from './fact';

/** The `select` that returned a handle. */
export const selectedBefore: Fact<Node> = { shared: keep };

/** Where a plain `print` goes: what held the handle at the last `select`, and the key of that handle. */
export const selection: Fact<{ holder: PerlSymbol; key: string }> = {};
