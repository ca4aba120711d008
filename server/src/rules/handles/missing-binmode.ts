import type { Model } from '../../model/model';
import { calleeOf } from '../../model/queries/callers';
import { does, openedAs, sketchOf, type IoCall, type Opening } from '../../model/queries/calls';
import { mayBeTranslated, unchangedOpeningOf } from '../../model/queries/codings';
import { hasBinaryName } from '../../model/queries/openings';
import { isForUnix, mayRunOnWindows, perlVersionOf } from '../../model/queries/platform';
import { encoding, handleState, packedBy, readBy } from '../../model/queries/values';
import { SINCE } from '../../reference/perlVersions';
import { headOf, isWholeStatement, statementOf } from '../../syntax/position';
import { remove } from '../editing/edits';
import { addLayer, binmodeAfter } from '../editing/opens';
import { fixOf, NO_FIT, withheld } from '../editing/repairs';
import { firstTime, type Report, type Rule } from '../rule';

export const missingBinmode: Rule = {
  id: 'missing-binmode',
  level: 'warning',
  summary: 'Binary data goes through a handle in text mode.',
  why: 'On Windows a text handle turns each byte 10 into 13 and 10, and back, which corrupts pictures and archives, and changes digests. Data counts as binary by where it comes from or goes: `pack`, `unpack`, Storable, Base64, compression, GD, a digest, a download, or the extension of the file. A `binmode` before the `open` does not help: the open starts afresh. It is a hint for a copy block by block, and in a script whose other paths or commands tie it to Unix.',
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
      const shared = transfer && unchangedOpeningOf(model, transfer);
      const isPlain = shared?.layers === '' && mayBeTranslated(shared);
      if (!transfer || (transfer.handle?.state?.mayBeBinary && !isPlain)) continue;
      const opening = isPlain ? shared : openedAs(transfer, mayBeTranslated);
      const open = model.openerOf(opening);
      if (!open || !isInTextMode(model, open) || !isNew(open)) continue;
      yield {
        at: headOf(call.node),
        // What was in Base64 may as well be text.
        level:
          isForUnix(model) ||
          (call.args.some(({ value }) => value.get(encoding)?.kind === 'bytes') && !mayRunOnWindows(model))
            ? 'hint'
            : undefined,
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
    for (const { node, handed } of model.callsTo('&')) {
      const packed = handed?.find(({ value, sink }) => sink.isTextMode && value.get(packedBy))?.value.get(packedBy);
      if (!packed || !isNew(calleeOf(model, node) ?? node)) continue;
      yield {
        at: headOf(node),
        message:
          'This is binary data, but the sub writes it to a file in text mode, which changes its bytes on Windows. Open that with ":raw".',
        cause: { at: headOf(packed), message: 'The data comes from here.' },
        fix: () => withheld('The file is opened in the sub, which other callers may give text.'),
      };
    }
    for (const write of model.calls) {
      const open = model.openerOf(copiesBlocks(model, write) ? openedAs(write, mayBeTranslated) : undefined);
      if (!open || write.handle?.state?.mayBeBinary || !isInTextMode(model, open) || !isNew(open)) continue;
      yield {
        at: headOf(write.node),
        level: 'hint',
        message: 'This copies blocks in text mode, which spoils a binary file on Windows. Open both files with ":raw".',
        cause: { at: headOf(open.node), message: 'Opened in text mode here.' },
        fix: () => withheld('Both files need it, and only you can tell whether they hold text.'),
      };
    }
    for (const binmode of model.callsTo('binmode')) yield* earlyBinmode(model, binmode);
  },
};

const isInTextMode = (model: Model, open: IoCall): boolean =>
  !model.names.regionAt(open.node.start).hasDefaultLayers && !hasEarlyBinmode(model, open);

function copiesBlocks(model: Model, { access, args: [data] }: IoCall): boolean {
  const read = access === 'write' ? model.callAt(data?.value.get(readBy)) : undefined;
  return read?.row.parameters.includes('BUFFER') === true && !isForUnix(model);
}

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
  const inner = read?.inner.find(({ access }) => access === 'read') ?? read;
  return inner?.name === 'readline' && inner.separator.text === '\n' ? undefined : inner;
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
