import { openedAs } from '../../model/queries/calls';
import { isUsedBy } from '../../model/queries/openings';
import { headOf } from '../../syntax/position';
import { firstTime, type Rule } from '../rule';

export const seekOnAppend: Rule = {
  id: 'seek-on-append',
  level: 'warning',
  summary: 'A write follows a `seek` on a handle that appends.',
  why: 'With `>>` every write goes to the end of the file, wherever you seek to.',
  silentOn: 'A seek to the end; a seek for a read; a file that is truncated.',
  bad: 'open my $fh, \'>>\', $path or die "Cannot open \'$path\': $!";\nseek $fh, 0, 0 or die "Cannot seek: $!";\nprint {$fh} "header\\n";',
  good: 'open my $fh, \'+<\', $path or die "Cannot open \'$path\': $!";\nseek $fh, 0, 0 or die "Cannot seek: $!";\nprint {$fh} "header\\n";',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.effects) {
      const seek = call.access === 'write' ? call.handle?.state?.movedBy : undefined;
      if (!seek || !isNew(seek)) continue;
      if (!openedAs(call, (opening) => opening.mode?.startsAt === 'end' && !isUsedBy(opening, 'truncate'))) continue;
      yield {
        at: headOf(call.node),
        message:
          'This handle appends, so the write goes to the end in spite of the seek. If the file is meant to grow, drop the seek; to write over a part of it, open it with "+<".',
        cause: { at: headOf(seek), message: 'This seek has no effect on writing.' },
      };
    }
  },
};
