import { complaintAbout } from '../../model/queries/failure';
import { outcomeOf } from '../../model/queries/outcome';
import { headOf } from '../../syntax/position';
import { findInside, outermost } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, NO_FIT } from '../editing/repairs';
import type { Rule } from '../rule';

export const umaskResult: Rule = {
  id: 'umask-result',
  level: 'warning',
  summary: 'The result of `umask` is taken for success.',
  why: '`umask` cannot fail. It gives the mask that held before, so `or die` dies where that was 0, as it often is for a daemon.',
  silentOn: '`defined`; a result that is kept.',
  bad: 'umask 027 or die "Cannot set the mask: $!";',
  good: 'umask 027;',
  fix: 'Unsafe: takes the check out.',
  change: 'no longer stops where the mask was 0',
  *check(model) {
    for (const call of model.callsTo('umask')) {
      const complaint = call.args.length > 0 && complaintAbout(model, call);
      if (!complaint) continue;
      const whole = outermost(call.node);
      const { parent } = whole;
      const isPlain =
        parent?.kind === 'logical' &&
        parent.operands.length === 2 &&
        parent.operands[0] === whole &&
        model.outcomeOf(call).onFailure === complaint;
      yield {
        at: headOf(call.node),
        message: `umask gives the old mask, so this ${complaint.name} runs where that was 0. It cannot fail, and needs no check.`,
        fix: () =>
          isPlain &&
          outcomeOf(model.names, parent).fate === 'dropped' &&
          !findInside(complaint, (it) => it.kind === 'string' && it.form === 'heredoc')
            ? fixOf('Take the check out', replace({ start: whole.end, end: parent.end }, ''))
            : NO_FIT,
      };
    }
  },
};
