import { does } from '../../model/queries/calls';
import { constantPaths, mayMake } from '../../model/queries/dataFiles';
import { isForWindows } from '../../model/queries/platform';
import type { Row } from '../../reference/row';
import { upTo } from '../../syntax/position';
import { respell } from '../editing/paths';
import { manually } from '../editing/repairs';
import { brief, firstTime, type Rule } from '../rule';

const needsFile = ({ opens, does }: Row): boolean =>
  opens !== undefined || /^(?:read|list|copy|move|convert|edit)$/.test(does ?? '');

export const misspelledPath: Rule = {
  id: 'misspelled-path',
  level: 'warning',
  summary: 'A file that is read does not exist, but one of nearly that name does.',
  why: 'The open fails with "No such file or directory", though the file seems to be there. On Linux `Data.txt` and `data.txt` are two names, and Windows hides extensions, so that a file which was named `data.txt` by hand is `data.txt.txt`. The path is sought from the folder of the script, and from that of the project.',
  silentOn:
    'A missing file with no near miss; a name that differs by a digit, or by another extension; a path that the script tests, unless only the case differs; one that it or one of its commands may write; a script that calls `chdir`.',
  given: { files: { 'data.txt': 'one\n' }, description: 'Where the folder has `data.txt`:' },
  bad: "open my $in, '<', 'Data.txt' or die \"Cannot read Data.txt: $!\";\nprint <$in>;",
  good: "open my $in, '<', 'data.txt' or die \"Cannot read data.txt: $!\";\nprint <$in>;",
  fix: 'Unsafe: writes the name that exists, in the message of the open too. Where more than the case differs, it is left to the light bulb.',
  change: 'reads the file that exists',
  *check(model) {
    const { files } = model.projectContext;
    const paths = files.size > 0 ? constantPaths(model) : [];
    const isNew = firstTime();
    for (const { call, use, path } of paths) {
      const found = files.get(path);
      if (
        found?.kind !== 'misspelled' ||
        use.isTarget ||
        (use.onlyUse ?? call).name === 'rename' ||
        !(needsFile((use.onlyUse ?? call).row) || (found.slip === 'case' && does(call, 'test')))
      )
        continue;
      const { written, meant, slip } = found;
      if (!isNew(path)) continue;
      const isTested = slip !== 'case' && paths.some((it) => it.path === path && does(it.call, 'test'));
      // A script that names both knows of both.
      const namesBoth =
        (slip !== 'case' || does(call, 'test')) && paths.some((it) => it.path.split('/').includes(meant));
      if (
        isTested ||
        namesBoth ||
        mayMake(model, path) ||
        mayMake(model, written) ||
        (slip === 'case' && isForWindows(model))
      )
        continue;
      yield {
        at: upTo(call.node, use.node),
        message: `There is no "${brief(written)}", so this ${does(call, 'test') ? 'test is false' : 'fails with "No such file or directory"'}. Did you mean "${brief(meant)}"?`,
        fix: () =>
          manually(
            respell(model, use, written, meant),
            slip !== 'case' && 'The file of nearly that name may be another one.',
          ),
      };
    }
  },
};
