import { detachedOrAfter } from '../../model/queries/failure';
import { headOf, statementOf } from '../../syntax/position';
import { isAt, replace } from '../editing/edits';
import { fixOf, safely } from '../editing/repairs';
import type { Rule } from '../rule';

export const detachedOr: Rule = {
  id: 'detached-or',
  level: 'error',
  summary: 'A semicolon stands between a call and its `or`.',
  why: 'The semicolon ends the statement, and none can start with `or`, so the script does not compile.',
  bad: "open(my $in, '<', $path); or die \"Cannot read '$path': $!\";",
  good: "open(my $in, '<', $path) or die \"Cannot read '$path': $!\";",
  fix: 'Safe: drops the semicolon.',
  *check(model) {
    for (const call of model.names.detachedOrs.length > 0 ? model.calls : []) {
      const or = detachedOrAfter(model, call);
      if (!or) continue;
      const { end } = statementOf(call.node);
      const semicolon = replace({ start: end - 1, end }, end === or.start ? ' ' : '');
      const pipes = { start: or.start, end: or.start + 2 };
      const word = isAt(model, or.start, '||') ? [replace(pipes, isAt(model, pipes.end, ' ') ? 'or' : 'or ')] : [];
      yield {
        at: headOf(call.node),
        message:
          'The semicolon after this call cuts it off from its "or", so the script does not compile. Drop the semicolon.',
        cause: { at: pipes, message: 'A statement cannot start with this.' },
        fix: () => safely(fixOf('Drop the semicolon', semicolon, word)),
      };
    }
  },
};
