import { Model } from '../../model/model';
import {
  dataIn,
  isOnItsOwn,
  knownTransfers,
  layeringOf,
  transfers,
  type KnownTransfer,
} from '../../model/queries/codings';
import { precedes } from '../../model/queries/order';
import { headOf, upTo } from '../../syntax/position';
import { layerFor, UTF8_LAYER } from '../editing/layers';
import { firstTime, type Rule } from '../rule';

export const wideCharacter: Rule = {
  id: 'wide-character',
  level: 'warning',
  summary: 'Decoded text goes to a handle, a file or a digest that takes bytes.',
  why: 'With no layer, Perl writes `é` as one byte of Latin-1. A string that has a character above 255 it writes as UTF-8, with the warning "Wide character in print". So the output is right on some lines and broken on others, and a digest or `syswrite` dies. It is a hint for a standard handle that a module or a caller may have set up, and where only another branch shows that the value is text.',
  silentOn:
    '`use open`, `binmode` and `-C`; text that is encoded first, or has been through a substitution that may escape it; text from Latin-1 or ASCII; a handle that other code is given.',
  cannotSee: 'Text in the fields of a structure, from a database, or from a module that has no rows.',
  bad: "open my $in, '<:encoding(UTF-8)', $from or die \"Cannot read '$from': $!\";\nopen my $out, '>', $to or die \"Cannot write '$to': $!\";\nprint {$out} $_ while <$in>;",
  good: "open my $in, '<:encoding(UTF-8)', $from or die \"Cannot read '$from': $!\";\nopen my $out, '>:encoding(UTF-8)', $to or die \"Cannot write '$to': $!\";\nprint {$out} $_ while <$in>;",
  fix: 'The light bulb gives the handle `:encoding(UTF-8)`.',
  change: 'the output is UTF-8',
  *check(model) {
    const isNew = firstTime();
    for (const it of [...knownTransfers(model), ...encodedInOtherBranch(model)]) {
      const { call, node, sink, data, layering } = it;
      if (
        data.kind !== 'text' ||
        layering.takes === 'text' ||
        sink.what === 'decoder' ||
        !isNew(layering.by ?? sink.stream ?? call)
      )
        continue;
      const isGuess = model.callAt(data.by)?.access === 'write';
      yield {
        at: upTo(call.node, node === call.node ? headOf(node) : node),
        level: isGuess || (sink.stream && !layering.by && !isOnItsOwn(model)) ? 'hint' : undefined,
        message: describe(it),
        cause: data.by && {
          at: headOf(data.by),
          step: 'coding',
          message: isGuess ? 'The other branch encodes the same value.' : 'This makes it decoded text.',
        },
        fix: () => layerFor(model, it, UTF8_LAYER),
      };
    }
  },
};

function describe({ call, sink }: KnownTransfer): string {
  if (sink.what === 'digest' || call.name === 'syswrite')
    return 'This takes bytes, and is given decoded text, so it dies with "Wide character" on anything above 255. Encode the text first.';
  const target = sink.stream ?? (call.name === '&' ? `the ${sink.what} that this sub writes to` : `this ${sink.what}`);
  return `This is decoded text, and ${target} takes bytes, so letters outside ASCII come out as Latin-1 or as a "Wide character". ${sink.what === 'file' ? 'Encode it first' : `Give it "${UTF8_LAYER}"`}.`;
}

/** A value that goes through an encoding layer in one branch is text in the other too. */
function encodedInOtherBranch(model: Model): KnownTransfer[] {
  const whole = transfers(model).filter(
    ({ value, sink, call }) => sink.what === 'handle' && call.name !== '&' && value.text === undefined && !value.pieces,
  );
  const encoded = new Map(whole.flatMap((it) => (it.sink.takes === 'text' ? [[it.value.key, it.call.node]] : [])));
  return (encoded.size > 0 ? whole : []).flatMap((transfer): KnownTransfer[] => {
    const { node } = transfer.call;
    const by = encoded.get(transfer.value.key);
    const isOther =
      by && by !== node && !precedes(model, by, node) && !precedes(model, node, by) && !dataIn(model, transfer);
    const layering = isOther ? layeringOf(model, transfer.call, transfer.sink) : undefined;
    return layering?.takes === 'plain' ? [{ ...transfer, data: { kind: 'text', by }, layering }] : [];
  });
}
