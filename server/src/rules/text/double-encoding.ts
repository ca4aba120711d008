import { knownTransfers, type KnownTransfer } from '../../model/queries/codings';
import { headOf, upTo } from '../../syntax/position';
import { addUse } from '../editing/imports';
import { UTF8_LAYER } from '../editing/layers';
import { fixOf, manually, withheld } from '../editing/repairs';
import { firstTime, type Rule } from '../rule';

export const doubleEncoding: Rule = {
  id: 'double-encoding',
  level: 'warning',
  summary: 'Bytes are encoded once more, or text is decoded once more.',
  why: 'An encoding layer takes each byte for a character, so `é` comes out as `Ã©`, and a picture is spoilt. Without `use utf8`, a literal such as `"é"` is bytes too. The other way round, `decode_json` and `decode` die or lose the letter when they are given what a layer has decoded. It is a hint for lines from a handle with no layer, which may be Latin-1 on purpose.',
  silentOn:
    'Text that is known to be ASCII; `:raw` or `binmode` after the layer; bytes that are decoded first, or go through a function that may do so.',
  cannotSee: 'Bytes in the fields of a structure, from the network, or from a module that has no rows.',
  bad: "use JSON::PP;\nopen my $out, '>:encoding(UTF-8)', $path or die \"Cannot write '$path': $!\";\nprint {$out} encode_json($data);",
  good: "use JSON::PP;\nopen my $out, '>:raw', $path or die \"Cannot write '$path': $!\";\nprint {$out} encode_json($data);",
  fix: 'For a literal, the light bulb adds `use utf8`.',
  change: 'literals are text',
  *check(model) {
    const isNew = firstTime();
    for (const it of knownTransfers(model)) {
      const { call, node, sink, data, layering } = it;
      const isDecodedAgain = data.kind === 'text' && sink.what === 'decoder';
      if (!isDecodedAgain && (data.kind === 'text' || layering.takes !== 'text')) continue;
      if (!isNew(data.character ? 'literal' : data.by)) continue;
      yield {
        at: upTo(call.node, node === call.node ? headOf(node) : node),
        level: data.kind === 'plain' ? 'hint' : undefined,
        message: isDecodedAgain
          ? 'This is decoded text already, and is decoded once more, which dies or spoils letters outside ASCII. Give it the bytes.'
          : describe(it),
        cause: data.by
          ? {
              at: headOf(data.by),
              step: 'coding',
              message: data.kind === 'text' ? 'It is decoded here.' : 'This gives bytes.',
            }
          : layering.by && { at: headOf(layering.by), message: 'This layer encodes.' },
        fix: () =>
          data.character
            ? manually(
                fixOf('Add "use utf8"', addUse(model, node.start, 'use utf8;')),
                'Literals that go to a handle with no layer would then come out wrong.',
              )
            : withheld('Only you can tell whether the layer or the conversion should go.'),
      };
    }
  },
};

function describe({ data, sink }: KnownTransfer): string {
  const encoder = sink.what === 'handle' ? `the layer of ${sink.stream ?? 'the handle'}` : 'this call';
  if (data.character)
    return `Without "use utf8", "${data.character}" is bytes, and ${encoder} encodes each of them again. Add "use utf8".`;
  if (data.kind === 'plain')
    return `This was read with no layer, so if it is UTF-8, ${encoder} encodes it twice and "é" becomes "Ã©". Read it through "${UTF8_LAYER}".`;
  return `These are bytes already, and ${encoder} encodes each of them again, so "é" becomes "Ã©". ${sink.what === 'encoder' ? 'Leave one step out' : 'Write them as they are, with no encoding'}.`;
}
