import type { Model } from '../../model/model';
import { does, type IoCall } from '../../model/queries/calls';
import { isInCleanup } from '../../model/queries/cleanup';
import { isMissingAtFirst } from '../../model/queries/existence';
import { complaintAbout, mentionsErrno, misplacedOr } from '../../model/queries/failure';
import { IN_CLEANUP, MAY_BE_MISSING, whyRemovalMayFail } from '../../model/queries/tolerance';
import { closestInSub, headOf, isCallOf, isFatal } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { wrap } from '../editing/edits';
import { allowedFailures, useOr } from '../editing/orDie';
import { fixOf, manually, NO_FIT } from '../editing/repairs';
import type { Report, Rule } from '../rule';

export const orDiePrecedence: Rule = {
  id: 'or-die-precedence',
  level: 'error',
  summary: '`|| die` binds to the last argument, not to the call.',
  why: '`||` binds tighter than a comma, so `open F, $path || die` dies only if `$path` is false. The call itself goes unchecked, though it looks checked. It is a warning for two slips of the same kind: `return X or die` returns before the `or`, and in `or warn "...", next` the `next` is an argument, which leaves before anything is printed.',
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
      if (row.fails ?? does(call, 'run')) yield* deadChecks(model, call);
      const or = node.kind === 'call' && (row.fails === 'errno' || row.fails === 'false') && misplacedOr(model, call);
      if (!or || (call.access === 'write' && !call.handle)) continue;
      yield {
        at: { start: node.start, end: or.operatorStart + 2 },
        // Only its name, or a sub that a subclass may replace, shows that a method gives up.
        level: or.operands.at(-1)?.kind === 'method' && !mentionsErrno(model, or) ? 'warning' : undefined,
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

function* deadChecks(model: Model, call: IoCall): Iterable<Report> {
  const returning = closestInSub(call.node, ({ kind }) => !/^(?:list|binary|unary)$/.test(kind));
  const or = returning?.parent;
  if (isCallOf(returning, 'return') && or?.kind === 'logical' && or.operator === 'or' && or.operands[0] === returning) {
    const [first] = returning.args;
    yield {
      at: { start: returning.start, end: or.operatorStart + 2 },
      level: 'warning',
      message: 'The sub returns before this "or", so the check never runs. Put the call and its check in parentheses.',
      fix: () =>
        first && returning.args.length === 1 && !returning.hasParens
          ? manually(
              fixOf('Check before the return', wrap({ start: first.start, end: or.end }, '(', ')')),
              'A caller may have come to count on the false result.',
            )
          : NO_FIT,
    };
  }
  const complaint = complaintAbout(model, call);
  const jump = complaint && !complaint.hasParens && complaint.args.length > 1 ? complaint.args.at(-1) : undefined;
  if (complaint && isCallOf(jump, 'next', 'last', 'return', 'exit', 'redo'))
    yield {
      at: headOf(complaint),
      level: 'warning',
      message: `The ${jump.name} is an argument of this ${complaint.name}, and leaves before the message is printed. Put the message in parentheses.`,
      fix: () => {
        const [first, last] = [complaint.args[0], complaint.args.at(-2)] as [Node, Node];
        const fix = fixOf('Put the message in parentheses', wrap({ start: first.start, end: last.end }, '(', ')'));
        return manually(fix, isFatal(complaint) && 'The script would now stop, where it has gone on.');
      },
    };
}
