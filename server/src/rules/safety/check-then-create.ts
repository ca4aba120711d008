import { opens } from '../../model/queries/openings';
import { headOf } from '../../syntax/position';
import { toSysopen } from '../editing/opens';
import { fixOf, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const checkThenCreate: Rule = {
  id: 'check-then-create',
  level: 'hint',
  summary: 'A file is created after a test that it does not exist.',
  why: 'Another process can create it between the test and the open, and `>` then empties it. `O_EXCL` tests and creates in one step. `O_NOFOLLOW` does the same for a test that it is no link.',
  bad: "unless (-e $path) {\n    open my $out, '>', $path or die \"Cannot create '$path': $!\";\n}",
  good: 'use Fcntl;\nsysopen my $out, $path, O_WRONLY | O_CREAT | O_EXCL or die "Cannot create \'$path\': $!";',
  fix: 'Unsafe, since the open now fails if the file has appeared: uses `sysopen` with `O_EXCL`.',
  change: 'fails if the file has appeared',
  *check(model) {
    for (const call of opens(model, 'open')) {
      const { mode } = call.opening;
      const { isAbsent: test, isNoLink } = call.paths[0]?.file ?? {};
      if (isNoLink && !test && mode?.writes)
        yield {
          at: headOf(call.node),
          message:
            'A link can take the place of the file between the test and this open, which then writes to its target. Use sysopen with O_NOFOLLOW.',
          cause: { at: isNoLink, message: 'Tested here.' },
          fix: () => withheld('Not every system has O_NOFOLLOW.'),
        };
      if (!test || !mode?.truncates) continue;
      yield {
        at: headOf(call.node),
        message: 'The file can appear between the test and this open, which then empties it. Use sysopen with O_EXCL.',
        cause: { at: test, message: 'Tested here.' },
        fix: () =>
          fixOf(
            'Create it with O_EXCL',
            model.callAt(test)?.name === '-f'
              ? withheld('-f is false for a device or a pipe too, on which O_EXCL would fail.')
              : [],
            toSysopen(model, call, [mode.reads ? 'O_RDWR' : 'O_WRONLY', 'O_CREAT', 'O_EXCL']),
          ),
      };
    }
  },
};
