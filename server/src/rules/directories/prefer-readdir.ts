import { accidentalSplit, globs, patternOf } from '../../model/queries/globs';
import { contextOf } from '../../syntax/context';
import { textsIn } from '../../syntax/template';
import { replaceTerm } from '../editing/edits';
import { quotedPattern, toListing } from '../editing/globs';
import { fixOf, manually, NO_FIT, safely } from '../editing/repairs';
import type { Rule } from '../rule';

export const preferReaddir: Rule = {
  id: 'prefer-readdir',
  level: 'hint',
  summary: 'A directory is listed with `<*.xml>` or a plain `glob`.',
  why: '`<*.xml>` looks like a read from a handle. And any glob gives an empty list for a directory that is missing or unreadable, where `opendir` would say why.',
  silentOn:
    'A `glob(...)` that is more than a listing of one directory: several patterns, braces, `~`, or wildcards in the directories.',
  bad: 'my @feeds = <*.rss>;',
  good: 'opendir my $dh, \'.\' or die "Cannot list the directory: $!";\nmy @feeds = sort grep { /\\.rss\\z/ } readdir $dh;',
  fix: 'Safe: writes `glob(...)` for the angle brackets. The light bulb also offers `opendir` and `readdir`, with which a missing directory stops the script and capitals sort first.',
  change: 'stops on a missing directory',
  policies: ['BuiltinFunctions::RequireGlobFunction'],
  *check(model) {
    for (const call of globs(model)) {
      const { node } = call;
      if (accidentalSplit(model, call)) continue;
      if (node.kind === 'glob') {
        const pattern = quotedPattern(model, node);
        yield {
          at: node,
          message:
            'This looks like a read from a handle, but it lists files. Write glob(...), or use opendir and readdir.',
          fix: () =>
            pattern === undefined
              ? NO_FIT
              : safely(fixOf('Write glob(...)', replaceTerm(model, node, `glob(${pattern})`))),
          alternative: () => toListing(model, call),
        };
      } else if (
        /^[^\s*?[{~'"]*[*?][^\s/{]*$/.test(textsIn(patternOf(call)).join('x')) &&
        contextOf(node) !== 'scalar'
      ) {
        yield {
          at: node,
          message:
            'glob gives an empty list for a directory that it cannot read. Use opendir and readdir to get the reason.',
          fix: () =>
            manually(
              toListing(model, call),
              'With opendir a missing directory stops the script, which may count on an empty list.',
            ),
        };
      }
    }
  },
};
