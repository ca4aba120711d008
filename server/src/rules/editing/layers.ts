import { Model } from '../../model/model';
import type { KnownTransfer } from '../../model/queries/codings';
import type { LayerUse } from '../../model/queries/layers';
import { SINCE } from '../../reference/perlVersions';
import type { Span } from '../../syntax/tree';
import type { Repair } from '../rule';
import { insertBefore, replace } from './edits';
import { withLayer } from './opens';
import { fixOf, fromPerl, manually, withheld } from './repairs';
import { singleQuoted } from './strings';

/** Replaces one layer in a mode or a `binmode` that is written out. */
export function replaceLayer({ argument, text }: LayerUse, { start, end }: Span, layer: string): Repair {
  if (argument.value.source !== argument.node)
    return withheld('The layer is written elsewhere, where other code may use it too.');
  return fixOf(`Use ${layer}`, replace(argument.node, singleQuoted(text.slice(0, start) + layer + text.slice(end))));
}

export const UTF8_LAYER = ':encoding(UTF-8)';

/** Gives the handle of a call a layer, where it is opened or, for a standard one, before the first statement. */
export function layerFor(model: Model, { call, sink, layering }: KnownTransfer, layer: string): Repair {
  const open = model.callAt(layering.by)?.opening;
  const first = model.tree.root.statements.find(({ kind }) => kind !== 'use' && kind !== 'sub');
  if (sink.what !== 'handle' || call.name === '&')
    return withheld('Only you can tell where the data should be converted.');
  const edit = open
    ? withLayer(model, open, layer)
    : sink.stream && !layering.by && first
      ? insertBefore(model, first, `binmode ${sink.stream}, '${layer}';`)
      : undefined;
  const fix = fixOf(
    `Add ${layer}`,
    edit ?? withheld('A binmode sets the layers of this handle, and may have its reason.'),
  );
  return manually(fromPerl(SINCE.layers, fix), 'Any bytes that go to the same handle would then be encoded twice.');
}
