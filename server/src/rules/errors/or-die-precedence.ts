import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { isInCleanup } from '../../model/queries/cleanup';
import { isMissingAtFirst } from '../../model/queries/existence';
import { misplacedOr } from '../../model/queries/failure';
import { IN_CLEANUP, MAY_BE_MISSING, whyRemovalMayFail } from '../../model/queries/tolerance';
import { allowedFailures, useOr } from '../editing/orDie';
import { manually } from '../editing/repairs';
import type { Rule } from '../rule';

export const orDiePrecedence: Rule = {
  id: 'or-die-precedence',
  level: 'error',
  summary: '`|| die` binds to the last argument, not to the call.',
  why: '`||` binds tighter than a comma, so `open F, $path || die` dies only if `$path` is false. The call itself goes unchecked, though it looks checked.',
  silentOn:
    "`chdir`, `rmdir`, `close`, `closedir` and the file tests, which take one argument and bind tighter than `||`; a call that is checked as well; a default, as in `$ENV{CONF} || 'app.conf'`.",
  bad: "open my $in, '<', $path || die \"Cannot read '$path': $!\";",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
  fix: 'Unsafe, since the check now works: writes `or`, and lets pass the same failures as the fix of `unchecked-call`. It is left to the light bulb in cleanup, for a read of a file that the script itself writes later, for `rmdir`, and for an `unlink` of a file of which nothing is known.',
  change: 'a failure is now caught',
  policies: ['InputOutput::RequireCheckedOpen', 'InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    for (const call of model.calls) {
      const { node, row } = call;
      const or = node.kind === 'call' && (row.fails === 'errno' || row.fails === 'false') && misplacedOr(model, call);
      if (!or || (call.access === 'write' && !call.handle)) continue;
      yield {
        at: { start: node.start, end: or.operatorStart + 2 },
        message: `This "${or.operator}" tests the last argument, not the ${node.name}, so a failure goes unnoticed. Use "or"${node.hasParens ? ' after the parenthesis' : ''}.`,
        fix: () => manually(useOr(model, node, or, allowedFailures(model, call)), doubtAbout(model, call)),
      };
    }
  },
};

/** The author wants the check, but the script may have come to count on its not working. */
function doubtAbout(model: Model, call: IoCall): string | undefined {
  if (isInCleanup(model, call)) return IN_CLEANUP;
  return call.opening && isMissingAtFirst(model, call) ? MAY_BE_MISSING : whyRemovalMayFail(model, call);
}
