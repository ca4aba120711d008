import type { LayerUse } from '../../model/queries/layers';
import type { Span } from '../../syntax/tree';
import type { Repair } from '../rule';
import { replace } from './edits';
import { fixOf, withheld } from './repairs';
import { singleQuoted } from './strings';

/** Replaces one layer in a mode or a `binmode` that is written out. */
export function replaceLayer({ argument, text }: LayerUse, { start, end }: Span, layer: string): Repair {
  if (argument.value.source !== argument.node)
    return withheld('The layer is written elsewhere, where other code may use it too.');
  return fixOf(`Use ${layer}`, replace(argument.node, singleQuoted(text.slice(0, start) + layer + text.slice(end))));
}
