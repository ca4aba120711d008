import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { hasBinaryName, isUsedBy, opens } from '../../model/queries/openings';
import { packedBy } from '../../model/queries/values';
import { SINCE } from '../../reference/perlVersions';
import { headOf } from '../../syntax/position';
import { addUse } from '../editing/imports';
import { addLayer } from '../editing/opens';
import { fixOf, fromPerl, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const missingEncoding: Rule = {
  id: 'missing-encoding',
  level: 'off',
  summary: 'A text file is opened with no encoding.',
  why: 'With no layer Perl reads bytes, so `length`, `uc` and patterns go wrong outside ASCII, and decoded text is written as Latin-1 or with a "Wide character" warning.',
  silentOn:
    'A layer, a `binmode` or `use open`; a device; the extension of a binary format; a handle that is passed on, or used only for bytes or a lock.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nprint length <$in>;",
  good: "open my $in, '<:encoding(UTF-8)', $path or die \"Cannot read '$path': $!\";\nprint length <$in>;",
  fix: 'Unsafe, since the file may not be UTF-8: adds `:encoding(UTF-8)`. The light bulb also offers the `open` pragma, in a file that handles no bytes.',
  change: 'text is taken as UTF-8',
  *check(model) {
    for (const call of opens(model, 'open')) {
      const { opening, node } = call;
      if (opening.kind !== 'file' || opening.layers !== '' || opening.hasUnseenUses) continue;
      if (model.names.regionAt(node.start).hasDefaultLayers || opening.target?.text?.startsWith('/dev/')) continue;
      const isBinary = opening.uses.some(({ args }) => args.some(({ value }) => value.get(packedBy)));
      const isLock = isUsedBy(opening, 'flock') && !opening.uses.some((use) => use.access);
      if (
        isBinary ||
        hasBinaryName(opening) ||
        isLock ||
        isUsedBy(opening, 'binmode', 'read', 'sysread', 'syswrite') ||
        opening.uses.some(({ name, access }) => access && name.includes('::'))
      )
        continue;
      yield {
        at: headOf(node),
        message: 'This file has no encoding, so it is handled as bytes. Add a layer such as ":encoding(UTF-8)".',
        fix: () =>
          fromPerl(
            SINCE.layers,
            fixOf(
              'Add :encoding(UTF-8)',
              addLayer(call, ':encoding(UTF-8)') ??
                withheld('The mode has to be written out, in an argument of its own.'),
            ),
          ),
        alternative: () =>
          handlesBytes(model)
            ? undefined
            : fromPerl(
                SINCE.layers,
                fixOf('Add "use open"', addUse(model, node.start, 'use open qw(:encoding(UTF-8));')),
              ),
      };
    }
  },
};

/** The pragma holds for every open, and `sysread` dies on a handle that decodes. */
const handlesBytes = memoize(
  (model: Model) =>
    model.callsTo('sysread', 'syswrite', 'read', 'unpack').length + model.callsThat('digest').length > 0 ||
    model.calls.some(
      ({ opening, args }) => (opening && hasBinaryName(opening)) ?? args.some(({ value }) => value.get(packedBy)),
    ),
);
