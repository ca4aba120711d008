import { PATH_PARAMETERS } from '../../reference/parameters';
import { upTo } from '../../syntax/position';
import { unwrap } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, manually, NO_FIT } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const arrayAsPath: Rule = {
  id: 'array-as-path',
  level: 'warning',
  summary: 'An array stands where one path is wanted.',
  why: 'These builtins take one value, and an array then gives its length. So `mkdir(@_)` makes a folder named `1`.',
  silentOn: '`unlink`, `chmod` and the others that take a list; the third argument of `open`; a slice.',
  bad: 'sub make_folder { mkdir(@_) or die "Cannot create a folder: $!" }',
  good: 'sub make_folder { mkdir($_[0]) or die "Cannot create a folder: $!" }',
  fix: 'The light bulb writes the first item.',
  change: 'uses the first item',
  *check(model) {
    for (const call of model.calls) {
      if ((call.form !== 'builtin' && call.form !== 'operator') || (call.paths.length === 0 && !call.opening)) continue;
      const single = call.args.filter(({ parameter }) =>
        call.name === 'open'
          ? call.args.length === 2 && parameter === 'MODE'
          : parameter !== 'PATHS' && PATH_PARAMETERS.has(parameter),
      );
      const array = single.map(({ node }) => unwrap(node)).find((it) => 'sigil' in it && it.sigil === '@');
      if (!array) continue;
      yield {
        at: upTo(call.node, array),
        message: `${call.name} takes one path, so it gets the number of items in ${brief(model.source(array))}, and uses that as the name. Give it one item.`,
        fix: () =>
          array.kind === 'variable'
            ? manually(
                fixOf('Use the first item', replace(array, `$${array.name}[0]`)),
                'The call may be meant for each item.',
              )
            : NO_FIT,
      };
    }
  },
};
