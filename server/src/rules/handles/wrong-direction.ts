import { openedAs } from '../../model/queries/calls';
import { headOf } from '../../syntax/surroundings';
import { firstTime, type Rule } from '../rule';

export const wrongDirection: Rule = {
  id: 'wrong-direction',
  level: 'error',
  summary: 'A handle that was opened for reading is written to, or the reverse.',
  why: 'The call fails, and without `use warnings` nothing says so. The output is lost, or the file seems empty.',
  silentOn: 'A handle that is opened the right way on some path, or that other code may have reopened.',
  bad: 'open my $fh, \'<\', $path or die "Cannot open \'$path\': $!";\nprint {$fh} "done\\n";',
  good: 'open my $fh, \'>>\', $path or die "Cannot open \'$path\': $!";\nprint {$fh} "done\\n";',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.calls) {
      const { access, name, handle } = call;
      if (!access || handle?.state?.closedBy) continue;
      // The system calls go by the descriptor, which a duplicate shares with its source.
      const opening = openedAs(
        call,
        ({ mode, kind }) =>
          mode && !(access === 'read' ? mode.reads : mode.writes) && !(kind === 'duplicate' && name.startsWith('sys')),
      );
      if (!opening || !isNew(opening)) continue;
      yield {
        at: headOf(call.node),
        message:
          access === 'read'
            ? 'This handle is open only for writing, so the read gives nothing. Open it with "<" or "+<".'
            : 'This handle is open only for reading, so nothing is written. Open it with ">", ">>" or "+<".',
        cause: { at: headOf(opening.node), message: `Opened for ${opening.mode?.purpose ?? ''} here.` },
      };
    }
  },
};
