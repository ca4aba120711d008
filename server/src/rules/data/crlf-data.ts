import { Model } from '../../model/model';
import type { LineHarm, LineUse } from '../../model/queries/calls';
import { isWide, lastName, readsWithout, usesOfInvisible, type DataRead } from '../../model/queries/dataFiles';
import { harmByRead, placeOfUse } from '../../model/queries/lineHarm';
import { isForWindows } from '../../model/queries/platform';
import { nodesOf, quotedCode } from '../../model/queries/search';
import { LIKELY } from '../../model/queries/values';
import { SINCE } from '../../reference/perlVersions';
import { headOf } from '../../syntax/position';
import { withLayer } from '../editing/opens';
import { fixOf, fromPerl, manually } from '../editing/repairs';
import { brief, type Repair, type Rule } from '../rule';

export const crlfData: Rule = {
  id: 'crlf-data',
  level: 'warning',
  summary: 'A line of a file with Windows line ends is used with its carriage return still on.',
  why: 'A file that was saved on Windows ends each line in `\\r\\n`. On other systems `chomp` takes off only the `\\n`. The line then looks right when it is printed, but it equals no plain word or key, and names no file.',
  silentOn:
    'A `:crlf` layer; a line that an `s///`, a `tr`, `chop` or a capture may have cleaned; a changed `$/`; lines that are compared with those of a file which is not known to differ; a file that the script may write; Windows, and a script that is written for it.',
  given: { files: { 'names.txt': 'alpha\r\nbeta\r\n' }, description: 'Where `names.txt` has CRLF line ends:' },
  bad: "open my $in, '<', 'names.txt' or die \"Cannot read names.txt: $!\";\nwhile (my $name = <$in>) {\n    chomp $name;\n    print \"found\\n\" if $name eq 'alpha';\n}",
  good: "open my $in, '<:crlf', 'names.txt' or die \"Cannot read names.txt: $!\";\nwhile (my $name = <$in>) {\n    chomp $name;\n    print \"found\\n\" if $name eq 'alpha';\n}",
  fix: 'Unsafe: reads the file through `:crlf`, which takes both kinds of line end. It is left to the light bulb where the handle is also written or positioned, or the script deals with carriage returns elsewhere.',
  change: 'lines lose their carriage return',
  *check(model) {
    const reads = readsWithout(model, /crlf|eol|via/i).filter(
      ({ head, read }) => head.lineEnds === 'CRLF' && !isWide(head) && read.name === 'readline',
    );
    if (reads.length === 0 || isForWindows(model)) return;
    // Those have the newline too, and `missing-chomp` says so first.
    const unchomped = new Set(model.lineUses.map(({ node }) => node.start));
    const firstHarms = (second: Model): LineUse[] =>
      harmByRead(
        second,
        second.lineUses.filter(({ node, other }) => !unchomped.has(node.start) && !other?.text?.endsWith('\r')),
      ).flatMap((uses) => uses.slice(0, 1));
    for (const { use, from } of usesOfInvisible(model, 'carriage', reads, firstHarms)) {
      const isLikely = use.doubt === LIKELY;
      yield {
        at: placeOfUse(use),
        level: isLikely ? 'hint' : undefined,
        message: `${brief(lastName(from.path))} has Windows line ends, and chomp leaves the carriage return on ${isLikely ? 'the last field. If this is that field,' : 'this line, so'} ${EFFECTS[use.harm] ?? 'the command goes wrong'}. Open the file with ":crlf".`,
        cause: { at: headOf(from.opening.node), message: 'Opened without :crlf here.' },
        fix: () => readThroughCrlf(model, from),
      };
    }
  },
};

const EFFECTS: Partial<Record<LineHarm, string>> = {
  path: 'it names the wrong file',
  sentence: 'the rest is printed over its start',
  record: 'the row has one in its middle',
  text: 'it never equals this text',
  value: 'it never equals a value that has none',
  key: 'it is never found among these keys',
  keys: 'the key that was stored is never found',
  pattern: 'the pattern does not match',
};

function readThroughCrlf(model: Model, { opening }: DataRead): Repair {
  const fix = fromPerl(SINCE.layers, fixOf('Read it through :crlf', withLayer(model, opening, ':crlf')));
  const isPlainReading =
    !opening.mode?.writes && opening.uses.every(({ name }) => /^(?:readline|eof|close|flock)$/.test(name));
  if (!isPlainReading)
    return manually(fix, 'The handle is also written or positioned, which the layer would change too.');
  const dealsWithThem =
    /\\r|\\015/.test(quotedCode(model)) || nodesOf(model, 'call').some(({ name }) => name === 'chop');
  return manually(fix, dealsWithThem && 'The script deals with carriage returns elsewhere, and may count on them.');
}
