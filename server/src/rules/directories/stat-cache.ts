import { lastStat } from '../../model/queries/values';
import { headOf } from '../../syntax/position';
import { templateOf } from '../../syntax/template';
import { canRepeat } from '../editing/complaints';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { expressionFor } from '../editing/strings';
import type { Rule } from '../rule';

export const statCache: Rule = {
  id: 'stat-cache',
  level: 'error',
  summary: '`-l _` or `lstat _` follows a test that went through the link.',
  why: '`_` holds the answer of the last `stat` or file test. Unless that was `lstat` or `-l`, it describes the target, and Perl dies when you ask it about the link.',
  bad: 'if (-e $path) {\n    print "a link\\n" if -l _;\n}',
  good: 'if (-e $path) {\n    print "a link\\n" if -l $path;\n}',
  fix: 'Unsafe: tests the path again.',
  change: 'asks the disk again',
  *check(model) {
    for (const { node, handle } of model.callsTo('-l', 'lstat')) {
      const earlier = handle?.value.get(lastStat)?.followedLinks;
      if (!earlier) continue;
      yield {
        at: node,
        message: 'The last stat followed links, so asking "_" about a link dies. Test the path itself.',
        cause: { at: headOf(earlier), message: 'This follows links.' },
        fix: () => {
          const tested = model.callAt(earlier)?.paths[0]?.node;
          const path = tested && tested !== earlier ? templateOf(tested) : undefined;
          const code =
            tested === earlier
              ? '$_'
              : path && canRepeat(model, path, earlier, node)
                ? expressionFor(model, path)
                : undefined;
          return code === undefined
            ? withheld('The path of the earlier test cannot be written again here.')
            : fixOf('Test the path', replace(handle.node, code));
        },
      };
    }
  },
};
