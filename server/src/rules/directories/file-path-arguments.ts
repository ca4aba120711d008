import { sketchOf, type Argument } from '../../model/queries/calls';
import { isOctal } from '../../model/queries/permissions';
import { soundsLike } from '../../reference/guesses';
import { upTo } from '../../syntax/position';
import { literalText } from '../../syntax/walk';
import { wrap } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const filePathArguments: Rule = {
  id: 'file-path-arguments',
  level: 'warning',
  summary: 'A function of File::Path is given a mode or options in the form of its other interface.',
  why: '`make_path` and `remove_tree` take each argument for a path, but for a hash at the end. So `make_path($dir, 0700)` also makes a folder named `448`, and `remove_tree($dir, keep_root => 1)` removes `$dir` itself. The older `mkpath` and `rmtree` take their second argument as a wish to be verbose.',
  silentOn:
    '`mkpath($dir, 0, 0700)`; options in a hash, or behind a reference; a number from 10 up that is no mode, such as a year.',
  bad: 'use File::Path qw(make_path);\nmake_path($dir, 0700);',
  good: 'use File::Path qw(make_path);\nmake_path($dir, { mode => 0700 });',
  fix: 'Unsafe: puts the options, or a mode that stands alone, in a hash.',
  change: 'the options now count',
  *check(model) {
    for (const call of model.callsWhere(({ optionNames }) => optionNames)) {
      const { row, args, node } = call;
      const [, second, third] = args;
      const last = args.at(-1)?.node;
      const key = args.find(
        (it, i) => i > 0 && i < args.length - 1 && row.optionNames?.includes(literalText(it.node) ?? ''),
      );
      const isMode = (it: Argument | undefined): boolean =>
        row.does === 'makeTree' &&
        (it?.node.kind === 'number'
          ? isOctal(model, it.node)
          : it?.node.kind === 'variable' && it.node.sigil === '$' && soundsLike(it.node.name, 'permissions'));
      const number = row.oldParameters
        ? isMode(second) && !third
          ? second
          : undefined
        : args.slice(1).find((it) => isMode(it) || (it.node.kind === 'number' && it.node.value < 2));
      // With a hash at the end, the old functions take any number of paths too.
      const isPath = ({ value }: Argument): boolean => /\/|^[a-z]{2}/i.test(sketchOf(value));
      const path = row.oldParameters && args.length > 1 && args.every(isPath) ? second : undefined;
      const wrong = (key ?? number ?? path)?.node;
      if (!wrong || !last) continue;
      const harm = row.oldParameters
        ? 'as a wish to be verbose, and no more'
        : `for one more path to ${row.does === 'makeTree' ? 'make' : 'remove'}`;
      yield {
        at: upTo(node, wrong),
        message: `This takes ${brief(model.source(wrong))} ${harm}. ${path && !key ? 'Give several paths in an array reference' : `Give options in a hash at the end, as in { ${key ? `${literalText(wrong) ?? ''} => ...` : row.does === 'makeTree' ? 'mode => 0755' : 'verbose => 1'} }`}.`,
        fix: () =>
          (key ?? (wrong === last && isMode(number)))
            ? fixOf(
                'Put the options in a hash',
                wrap({ start: wrong.start, end: last.end }, key ? '{ ' : '{ mode => ', ' }'),
              )
            : withheld('Only you can tell what each argument stands for.'),
      };
    }
  },
};
