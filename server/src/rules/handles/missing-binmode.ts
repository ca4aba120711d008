import type { Model } from '../../model/model';
import { does, openedAs, sketchOf, type IoCall, type Opening } from '../../model/queries/calls';
import { hasBinaryName } from '../../model/queries/openings';
import { perlVersionOf } from '../../model/queries/platform';
import { handleState, packedBy, piecesOf, readBy } from '../../model/queries/values';
import { SINCE } from '../../reference/perlVersions';
import { headOf, isWholeStatement, statementOf } from '../../syntax/position';
import { remove } from '../editing/edits';
import { addLayer, binmodeAfter } from '../editing/opens';
import { fixOf, NO_FIT } from '../editing/repairs';
import { firstTime, type Report, type Rule } from '../rule';

export const missingBinmode: Rule = {
  id: 'missing-binmode',
  level: 'warning',
  summary: 'Binary data goes through a handle in text mode.',
  why: 'On Windows a text handle turns each byte 10 into 13 and 10, and back, which corrupts packed data, pictures and archives, and changes digests. A `binmode` before the `open` does not help: the open starts afresh.',
  silentOn:
    'Templates of text fields; lines that are unpacked one by one; an absolute Unix path, where no translation happens.',
  bad: "open my $out, '>', $path or die \"Cannot write '$path': $!\";\nprint {$out} pack 'N', 10;",
  good: "open my $out, '>:raw', $path or die \"Cannot write '$path': $!\";\nprint {$out} pack 'N', 10;",
  fix: 'Unsafe: adds `:raw`, or puts `binmode` after the open.',
  change: 'bytes pass unchanged',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.calls) {
      const transfer = binaryTransferOf(model, call);
      if (!transfer || transfer.handle?.state?.mayBeBinary) continue;
      const opening = openedAs(
        transfer,
        ({ kind, target }) => kind === 'file' && !(target && piecesOf(target)[0]?.text?.startsWith('/')),
      );
      const open = model.openerOf(opening);
      if (
        !open ||
        model.names.regionAt(open.node.start).hasDefaultLayers ||
        hasEarlyBinmode(model, open) ||
        !isNew(open)
      )
        continue;
      yield {
        at: headOf(call.node),
        message:
          'This is binary data, but the file is in text mode, which changes its bytes on Windows. Open it with ":raw".',
        cause: { at: headOf(open.node), message: 'Opened in text mode here.' },
        fix: () =>
          fixOf(
            'Open it in binary mode',
            (perlVersionOf(model) >= SINCE.layers ? addLayer(open, ':raw') : undefined) ?? binmodeAfter(model, open),
          ),
      };
    }
    for (const binmode of model.callsTo('binmode')) yield* earlyBinmode(model, binmode);
  },
};

/** The read or the write that carries the binary data of a call. */
function binaryTransferOf(model: Model, call: IoCall): IoCall | undefined {
  const { name, args } = call;
  if (
    (does(call, 'digest') && call.handle) ||
    (call.access === 'write' && args.some(({ value }) => value.get(packedBy)))
  )
    return call;
  if (
    call.access &&
    !name.includes('::') &&
    openedAs(call, isOfBinaryFormat) &&
    !args.some(({ value }) => /\w/.test(sketchOf(value)))
  )
    return call;
  if (does(call, 'digest')) return model.callAt(args[0]?.value.get(readBy));
  const read =
    name === 'unpack' && /[^AaZUuWx\d\s*@()[\]]/.test(args[0]?.value.text ?? '')
      ? model.callAt(args[1]?.value.get(readBy))
      : undefined;
  return read?.name === 'readline' && read.separator.text === '\n' ? undefined : read;
}

/** The call that mentions the same handle some steps later, in the same block. */
function callNextTo(model: Model, call: IoCall, steps: number): IoCall | undefined {
  const references = call.handle?.symbol?.references ?? [];
  const next = references[references.findIndex((reference) => reference === call.handle?.node) + steps];
  return next && statementOf(next).parent === statementOf(call.node).parent ? model.callAt(next.parent) : undefined;
}

function hasEarlyBinmode(model: Model, open: IoCall): boolean {
  const before = callNextTo(model, open, -1);
  return before?.name === 'binmode' && !before.handle?.value.get(handleState);
}

function* earlyBinmode(model: Model, binmode: IoCall): Iterable<Report> {
  const { handle, node } = binmode;
  const isUnopened =
    handle &&
    !handle.value.get(handleState) &&
    (handle.value.isNothing || (handle.node.kind === 'word' && !handle.symbol?.isShared));
  const open = isUnopened && !handle.symbol?.name.startsWith('*STD') ? callNextTo(model, binmode, 1) : undefined;
  if (!open?.opening || open.opening.layers !== '' || open.opening.uses.some((use) => use.name === 'binmode')) return;
  yield {
    at: headOf(node),
    message: 'This binmode comes before the open, so it has no effect. Move it after the open.',
    cause: { at: headOf(open.node), message: 'The handle is opened only here.' },
    fix: () =>
      isWholeStatement(node)
        ? fixOf(
            'Move it after the open',
            remove(model, statementOf(node)),
            binmodeAfter(model, open, `${model.source(node)};`),
          )
        : NO_FIT,
  };
}

/** Scripts often give plain text the name of a sheet or a document, and read it back so. */
function isOfBinaryFormat(opening: Opening): boolean {
  return hasBinaryName(opening) && !/\.(?:xls|doc|bin)$/i.test(sketchOf(opening.target));
}
