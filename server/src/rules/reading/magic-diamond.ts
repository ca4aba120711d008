import { mayHaveMagicArguments } from '../../model/queries/shownValues';
import { SINCE } from '../../reference/perlVersions';
import { isPlainDiamond } from '../../syntax/slips';
import { replace } from '../editing/edits';
import { fixOf, fromPerl, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const magicDiamond: Rule = {
  id: 'magic-diamond',
  level: 'off',
  summary: '`<>` opens its arguments as two-argument `open` does.',
  why: 'An argument that ends in `|` is run as a command, so `script *` can run what a file name says. `<<>>`, from Perl 5.22 on, takes each name literally.',
  bad: 'print while <>;',
  good: 'print while <<>>;',
  fix: 'Unsafe, since `-` no longer means standard input: uses `<<>>`. There is none where the file shows that an argument may be a `-` or a pipe.',
  change: '"-" and pipes become plain names',
  *check(model) {
    for (const { node } of model.callsTo('readline')) {
      if (node.kind !== 'readline' || !isPlainDiamond(model.tree, node)) continue;
      yield {
        at: node,
        message: 'This runs any argument that ends in "|" as a command. Use <<>>.',
        fix: () =>
          mayHaveMagicArguments(model)
            ? withheld('The file shows that an argument may be a "-" or a pipe.')
            : fromPerl(SINCE.doubleDiamond, fixOf('Use <<>>', replace(node, '<<>>'))),
      };
    }
  },
};
