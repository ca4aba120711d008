import type { Model } from '../../model/model';
import { isSurelyOpen, type IoCall } from '../../model/queries/calls';
import { fileOpens, isWritten, takesLock, type OpenCall } from '../../model/queries/openings';
import { runsWithStatement } from '../../model/queries/order';
import { MAY_BE_CLOSED } from '../../model/queries/tolerance';
import { headOf, statementOf } from '../../syntax/position';
import { insertAfter } from '../editing/edits';
import { addTruncate, toSysopen } from '../editing/opens';
import { fixOf, manually, withheld } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

export const truncateBeforeLock: Rule = {
  id: 'truncate-before-lock',
  level: 'warning',
  summary: 'A file is emptied before its lock is held.',
  why: 'Opening with `>` empties the file at once, even while another process holds the lock and is reading or writing it.',
  silentOn: 'A lock file that nothing is written to; a name with the process id in it.',
  bad: "use Fcntl ':flock';\nopen my $out, '>', $path or die \"Cannot write '$path': $!\";\nflock $out, LOCK_EX or die \"Cannot lock '$path': $!\";\nprint {$out} \"100\\n\";",
  good: 'use Fcntl qw(:DEFAULT :flock);\nsysopen my $out, $path, O_WRONLY | O_CREAT or die "Cannot write \'$path\': $!";\nflock $out, LOCK_EX or die "Cannot lock \'$path\': $!";\ntruncate $out, 0 or die "Cannot empty \'$path\': $!";\nprint {$out} "100\\n";',
  fix: 'Unsafe: opens with `sysopen`, and truncates after the lock. It is left to the light bulb where the open may have failed.',
  change: 'the file is emptied later',
  *check(model) {
    for (const call of fileOpens(model)) {
      const { opening } = call;
      const lock = opening.mode?.truncates ? opening.uses.find(takesLock) : undefined;
      if (!lock || !isWritten(opening) || opening.target?.key.includes('\0$$\0')) continue;
      yield {
        at: headOf(call.node),
        message:
          'This empties the file before the lock is held, while others may still use it. Open it with sysopen, lock it, then truncate.',
        cause: { at: headOf(lock.node), message: 'The lock is taken only here.' },
        fix: () => manually(truncateAfter(model, call, lock), !isSurelyOpen(lock) && MAY_BE_CLOSED),
      };
    }
  },
};

function truncateAfter(model: Model, call: OpenCall, lock: IoCall): Repair {
  const isFirstUse = call.opening.uses.find((use) => use === lock || use.access) === lock;
  const statement = statementOf(lock.node);
  const isPassed =
    statement.parent === statementOf(call.node).parent &&
    statement.kind === 'statement' &&
    runsWithStatement(model, lock.node);
  if (!isPassed || !isFirstUse) return withheld('The lock is not taken on every path before the first write.');
  if (call.opening.target?.key.startsWith('/dev/')) return withheld('A device cannot be truncated.');
  return fixOf(
    'Truncate after the lock',
    toSysopen(model, call, [call.opening.mode?.reads ? 'O_RDWR' : 'O_WRONLY', 'O_CREAT']),
    ...addTruncate(model, lock, call, (code) => insertAfter(model, statement, code)),
  );
}
