import { misplacedOr } from '../../model/failure';
import { opens } from '../../model/openings';
import { headOf, upTo } from '../../model/surroundings';
import type { Expression } from '../../syntax/tree';
import { literalText, unwrap } from '../../syntax/walk';
import { toThreeArguments } from '../editing/threeArguments';
import type { Rule } from '../rule';

export const twoArgOpen: Rule = {
  id: 'two-arg-open',
  level: 'warning',
  summary: '`open` has its mode and its path in one string.',
  why: 'Perl looks for a mode in the whole string. A name that starts with `>` empties a file, one that ends in `|` runs a command, and blanks at either end are dropped.',
  silentOn: "The forking forms `'-|'` and `'|-'`.",
  bad: 'open my $in, "<$path" or die "Cannot read \'$path\': $!";',
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Gives the mode an argument of its own. Safe for a constant. Unsafe with a variable, whose blanks, mode, pipe or `-` no longer count, and for `-`, which becomes a copy of the standard stream. There is none where a variable may hold the mode.',
  policies: ['InputOutput::ProhibitTwoArgOpen'],
  *check(model) {
    for (const call of opens(model, 'open')) {
      const [handle, string, third] = call.args;
      if (!handle || third || (string && forks(string.node, string.value.text))) continue;
      const isConstant = literalText(string?.node) !== undefined;
      yield {
        at: string ? upTo(call.node, string.node) : headOf(call.node),
        message: isConstant
          ? 'Two-argument open mixes the mode with the path. Give the mode an argument of its own.'
          : 'Two-argument open obeys a ">" or "|" in the name, so a name can empty a file or run a command. Give the mode an argument of its own.',
        fix: () => (misplacedOr(model, call) ? undefined : toThreeArguments(model, call)),
      };
    }
  },
};

function forks(string: Expression, text = literalText(string)): boolean {
  const node = unwrap(string);
  if (node.kind === 'ternary') return forks(node.whenTrue) && forks(node.whenFalse);
  return /^\s*(?:-\s*\||\|\s*-)\s*$/.test(text ?? '');
}
