import type { Opening } from '../../model/queries/calls';
import { misplacedOr } from '../../model/queries/failure';
import { hasLayerInPath, opens } from '../../model/queries/openings';
import { isWord, piecesOf, type Value } from '../../model/queries/values';
import { readMode } from '../../reference/modeText';
import { headOf, upTo } from '../../syntax/position';
import type { Expression } from '../../syntax/tree';
import { literalText, unwrap } from '../../syntax/walk';
import { withheld } from '../editing/repairs';
import { toThreeArguments } from '../editing/threeArguments';
import type { Rule } from '../rule';

export const twoArgOpen: Rule = {
  id: 'two-arg-open',
  level: 'warning',
  summary: '`open` has its mode and its path in one string.',
  why: 'Perl looks for a mode in the whole string. Where no mode is written, a name that starts with `>` empties a file, and one that ends in `|` runs a command. Even after a mode, blanks at either end are dropped, and `-` is a standard stream.',
  silentOn: "The forking forms `'-|'` and `'|-'`.",
  bad: 'open my $in, "<$path" or die "Cannot read \'$path\': $!";',
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Gives the mode an argument of its own. Safe for a constant. Unsafe with a variable, whose blanks, mode, pipe or `-` no longer count, and for `-`, which becomes a copy of the standard stream. A name that may still have its newline is chomped: at its read, or in a copy. There is none where a name with no mode comes from code that the file does not show, or where the file shows that the value may hold a mode, a pipe, a `-` or blanks at an end: in what is assigned or passed to it, in a test of it, or in the usage text.',
  change: 'takes the name literally',
  policies: ['InputOutput::ProhibitTwoArgOpen'],
  *check(model) {
    for (const call of opens(model, 'open')) {
      const [handle, string, third] = call.args;
      if (!handle || third || (string && forks(string.node, string.value.text))) continue;
      yield {
        at: string ? upTo(call.node, string.node) : headOf(call.node),
        message: `Two-argument open ${hasLayerInPath(call) ? 'takes the layer for a part of the name, so it does not open this file' : hazardOf(call.opening, string?.value)}. Give the mode an argument of its own.`,
        fix: () =>
          misplacedOr(model, call) ? withheld('The "||" has to be mended first.') : toThreeArguments(model, call),
      };
    }
  },
};

/** What can go wrong depends on which ends of the string are not constant. */
function hazardOf({ kind }: Opening, string: Value | undefined): string {
  if (kind === 'pipe') return 'mixes the mode with the command';
  if (kind === 'duplicate') return 'mixes the mode with the handle';
  const pieces = string ? piecesOf(string) : [];
  const isFree = (piece: Value | undefined): boolean =>
    piece !== undefined && piece.text === undefined && !isWord(piece);
  const [first, ...rest] = pieces.filter(({ text }) => text?.trim() !== '');
  const mode = readMode(first?.text ?? '');
  const isEndFree = isFree(rest.at(-1));
  if (isFree(first)) return 'takes its mode from this value, so a ">" or "|" in it can empty a file or run a command';
  if (isEndFree && !mode) return 'runs this as a command if the value ends in "|"';
  if (isEndFree || (mode?.rest.trim() === '' && isFree(rest[0])))
    return 'drops the blanks around this name, so it can open the wrong file';
  return 'mixes the mode with the path, an old habit that does no harm with this one';
}

function forks(string: Expression, text = literalText(string)): boolean {
  const node = unwrap(string);
  if (node.kind === 'ternary') return forks(node.whenTrue) && forks(node.whenFalse);
  return /^\s*(?:-\s*\||\|\s*-)\s*$/.test(text ?? '');
}
