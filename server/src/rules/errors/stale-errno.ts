import { does, type IoCall } from '../../model/queries/calls';
import { runsBefore, searchableCallsIn } from '../../model/queries/order';
import { nextMention } from '../../model/queries/variables';
import { closestInSub, headOf, isComplaint } from '../../syntax/position';
import { outermost } from '../../syntax/walk';
import { firstTime, type Rule } from '../rule';

export const staleErrno: Rule = {
  id: 'stale-errno',
  level: 'hint',
  summary: 'Another call may have set `$!` between a failure and its message.',
  why: 'Each file test and each call may set `$!`. After a failed `mkdir`, a `-d` that is false turns "Permission denied" into "No such file or directory".',
  silentOn: 'A `$!` that is saved first; a second try, whose failure the message tells of.',
  bad: 'unless (mkdir $dir) {\n    -d $dir or die "Cannot create \'$dir\': $!";\n}',
  good: 'unless (mkdir $dir) {\n    my $reason = $!;\n    -d $dir or die "Cannot create \'$dir\': $reason";\n}',
  *check(model) {
    const isNew = firstTime();
    const symbol = model.names.symbols.findGlobal('$', '!');
    if (!symbol) return;
    for (const call of model.callsWhere(({ fails }) => fails === 'errno')) {
      const { onFailure } = model.outcomeOf(call);
      const { parent } = outermost(call.node);
      // In `mkdir $dir or -d $dir or die`, all the rest runs on a failure.
      const end = onFailure?.parent === parent && parent?.kind === 'logical' ? parent.end : onFailure?.end;
      const errno = onFailure && end && nextMention(symbol, onFailure.start);
      const complaint = errno && errno.start < end ? closestInSub(errno, isComplaint) : undefined;
      if (!onFailure || !errno || !complaint) continue;
      const between = (searchableCallsIn(model, { start: onFailure.start, end: errno.start }) ?? []).filter(
        (it) => (it.paths.length > 0 || it.name === 'close') && runsBefore(model, it.node, complaint),
      );
      const last = between.at(-1);
      const isTry = (it: IoCall): boolean => !does(it, 'test') && model.outcomeOf(it).fate !== 'dropped';
      if (!last || between.some(isTry) || !isNew(errno)) continue;
      yield {
        at: errno,
        message: `By now $! may tell of the ${last.name.replace(/.*:/, '')}, and not of the ${call.name.replace(/.*:/, '')} that failed. Save it in a variable first.`,
        cause: { at: headOf(last.node), message: 'This may set $! anew.' },
      };
    }
  },
};
