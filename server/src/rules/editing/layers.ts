import type { LayerUse } from '../../model/queries/layers';
import type { Span } from '../../syntax/tree';
import type { Fix } from '../rule';
import { fixOf, replace } from './edits';
import { singleQuoted } from './strings';

/** Replaces one layer in a mode or a `binmode` that is written out. */
export function replaceLayer({ argument, text }: LayerUse, { start, end }: Span, layer: string): Fix | undefined {
  if (argument.value.source !== argument.node) return undefined;
  return fixOf(`Use ${layer}`, replace(argument.node, singleQuoted(text.slice(0, start) + layer + text.slice(end))));
}
