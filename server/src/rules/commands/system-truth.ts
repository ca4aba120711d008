import { programOf } from '../../model/queries/commands';
import { complaintAbout } from '../../model/queries/failure';
import { soundsLike } from '../../reference/guesses';
import { isKnownModule } from '../../reference/modules';
import { headOf } from '../../syntax/position';
import { literalsIn, namesAny } from '../../syntax/shape';
import { outermost } from '../../syntax/walk';
import { insert, wrap } from '../editing/edits';
import { fixOf, NO_FIT } from '../editing/repairs';
import type { Rule } from '../rule';

export const systemTruth: Rule = {
  id: 'system-truth',
  level: 'warning',
  summary: '`system(...) or die` dies when the command succeeds.',
  why: '`system` gives the exit status, which is 0, and so false, for success. That is the reverse of `open`, and holds for the `system` of `autodie` and of IPC::System::Simple too.',
  silentOn:
    '`== 0`, `!` and `and die`; a `system` from a module that is not known; a command such as `grep` or `cmp`, whose success may be the bad news; a message that does not speak of a failure.',
  bad: 'system(\'cp\', $from, $to) or die "Cannot copy: $?";',
  good: 'system(\'cp\', $from, $to) == 0 or die "Cannot copy: $?";',
  fix: 'Unsafe: compares the result with 0.',
  change: '0 now counts as success',
  *check(model) {
    for (const call of model.callsTo('system')) {
      const { node, args } = call;
      const complaint = complaintAbout(model, call);
      const module = model.names.moduleOf('system', node.start);
      if (!complaint || node.kind !== 'call' || (module && !isKnownModule(module))) continue;
      const blamesIt =
        complaint.args.length === 0 ||
        /fail|can(?:no|'| no)t|could ?n|unable|error|problem|\$[!?]/i.test(literalsIn(complaint)) ||
        namesAny(complaint, (name) => /^\$[!?]$/.test(name) || soundsLike(name, 'failing'));
      if (!blamesIt || /^(?:[ef]?grep|pgrep|test|\[|cmp|diff|ping|which|kill)$/.test(programOf(args[0]?.value)))
        continue;
      const { parent } = outermost(node);
      yield {
        at: headOf(node),
        message: `system gives 0 for success, so this ${complaint.name} runs when the command works, and not when it fails. Compare it with 0.`,
        fix: () =>
          parent?.kind === 'logical' || parent?.kind === 'branch'
            ? fixOf('Compare it with 0', node.hasParens ? insert(node.end, ' == 0') : wrap(node, '(', ') == 0'))
            : NO_FIT,
      };
    }
  },
};
