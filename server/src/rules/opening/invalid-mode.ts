import type { Model } from '../../model/model';
import { argumentFor, type Argument } from '../../model/queries/calls';
import { isWritten, moduleOpens, opens, type OpenCall } from '../../model/queries/openings';
import { C_MODES, MODES } from '../../reference/modes';
import { readMode } from '../../reference/modeText';
import { upTo } from '../../syntax/position';
import { literalText } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { singleQuoted } from '../editing/strings';
import { brief, type Report, type Rule } from '../rule';

const UNCLEAR = 'It is not clear which mode is meant.';

export const invalidMode: Rule = {
  id: 'invalid-mode',
  level: 'error',
  summary: 'Three-argument `open` is given a mode that it rejects.',
  why: '`open` takes `<`, `>`, `>>` and their kin, before the path. On anything else, such as the `r` and `w` of C, it dies with "Unknown open() mode".',
  silentOn: 'The letters `r`, `w` and `a` for IO::File and FileHandle, which do take them, though no pipe.',
  bad: "open my $in, 'r', $path or die \"Cannot read '$path': $!\";",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Unsafe: writes the mode that was meant, or swaps the mode and the path.',
  change: 'the open can now succeed',
  *check(model) {
    yield* objectModes(model);
    for (const call of opens(model, 'open')) {
      const [, mode, path, extra] = call.args;
      if (!mode || !path) continue;
      const { text } = mode.value;
      const misplaced = extra || isValid(mode) ? undefined : modeMeantBy(literalText(path.node), call);
      if (misplaced && (text !== undefined || /^[<>+]/.test(path.value.text ?? ''))) {
        yield {
          at: upTo(call.node, path.node),
          message: 'The mode and the path are swapped, so this open dies. Put the mode first.',
          fix: () =>
            fixOf(
              'Swap the mode and the path',
              replace(mode.node, singleQuoted(misplaced)),
              replace(path.node, model.source(mode.node)),
            ),
        };
      } else if (text !== undefined && !isValid(mode)) {
        const meant = modeMeantBy(text, call);
        const written = mode.value.source?.kind === 'string' && mode.value.source === mode.node ? mode.node : undefined;
        yield {
          at: upTo(call.node, mode.node),
          message: `open dies on the mode "${brief(text)}". Use ${meant ? `"${meant}"` : text.trim() === '|' ? '"|-" to write or "-|" to read' : '"<", ">", ">>" or "+<"'}.`,
          fix: () =>
            meant && written
              ? fixOf(`Use the mode '${meant}'`, replace(written, singleQuoted(meant)))
              : withheld(meant ? 'The mode is written elsewhere, where other code may use it too.' : UNCLEAR),
        };
      }
    }
  },
};

function isValid({ value }: Argument): boolean {
  const read = readMode((value.pieces?.[0] ?? value).text ?? '');
  return read !== undefined && !/^\s*[<>+|]/.test(read.rest);
}

function modeMeantBy(text: string | undefined, { opening }: OpenCall): string | undefined {
  const [, name = '', layers = ''] = /^\s*([^:\s]*)\s*(:.*)?$/.exec(text ?? '') ?? [];
  const writes = isWritten(opening);
  const guesses = new Map([
    ['<<', writes ? '>>' : '<'],
    ['|', writes ? '|-' : opening.uses.some(({ access }) => access) ? '-|' : undefined],
    ['rw', '+<'],
    ['<>', '+<'],
    ['', layers ? (writes ? '>' : '<') : undefined],
  ]);
  const mode = guesses.get(name) ?? C_MODES.get(name.replace(/(?<=.)[bt]/, '')) ?? name.replace(/^(.+)\+$/, '+$1');
  return MODES.has(mode) ? mode + (name.includes('b') ? ':raw' : '') + layers : undefined;
}

function* objectModes(model: Model): Iterable<Report> {
  for (const call of moduleOpens(model)) {
    const mode = argumentFor(call, 'MODE');
    const text = mode?.value.text;
    const { takesNoLetters } = call.row.opens ?? {};
    // With a layer, the mode goes to `open` as it is.
    if (
      !mode ||
      text === undefined ||
      (takesNoLetters ? isValid(mode) : /^(?:\d+|\+?(?:<|>>?)|[rwa]\+?)$/.test(text)) ||
      (text.includes(':') && isValid(mode))
    )
      continue;
    const advice = text.includes('|')
      ? 'Use open for a pipe'
      : `Use ${text.includes('b') ? '"<:raw" or ">:raw"' : '"<", ">", ">>" or "+<"'}`;
    yield {
      at: upTo(call.node, mode.node),
      message: `${takesNoLetters ? 'This call' : 'IO::File'} dies on the mode "${brief(text)}". ${advice}.`,
      fix: () => withheld(UNCLEAR),
    };
  }
}
