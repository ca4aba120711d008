import { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { filesOf } from '../../model/queries/commandFiles';
import { programOf } from '../../model/queries/commands';
import { findVariable } from '../../model/queries/failure';
import { complaintIn, printedComplaintIn } from '../../model/queries/outcome';
import { commands } from '../../model/queries/unseenCode';
import { ANSWER_BY_STATUS } from '../../reference/commands';
import { soundsLike } from '../../reference/guesses';
import { isKnownModule } from '../../reference/modules';
import { closestInSub, headOf, isCallOf, isFatal } from '../../syntax/position';
import { literalsIn, namesAny } from '../../syntax/shape';
import { findInside, outermost } from '../../syntax/walk';
import { insert, insertFirstIn, wrap } from '../editing/edits';
import { fixOf, NO_FIT } from '../editing/repairs';
import type { Report, Rule } from '../rule';

export const systemTruth: Rule = {
  id: 'system-truth',
  level: 'warning',
  summary: '`system(...) or die` dies when the command succeeds.',
  why: '`system` gives the exit status, which is 0, and so false, for success. That is the reverse of `open`, and holds for the `system` of `autodie` and of IPC::System::Simple too. `exit system(...)` loses a failure, since `exit` keeps only the low eight bits of 256. A command in an `END` block replaces the exit status of the script with its own.',
  silentOn:
    '`== 0`, `!` and `and die`; a `system` from a module that is not known; a command such as `grep` or `cmp`, whose success may be the bad news; a message that does not speak of a failure, as a `print` must do in so many words.',
  bad: 'system(\'cp\', $from, $to) or die "Cannot copy: $?";',
  good: 'system(\'cp\', $from, $to) == 0 or die "Cannot copy: $?";',
  fix: 'Unsafe: compares the result with 0, or adds `local $?` to the `END` block.',
  change: 'a failure now counts as one',
  *check(model) {
    for (const call of model.callsTo('system')) {
      const { node, args } = call;
      yield* lostStatus(model, call);
      const { onFailure } = model.outcomeOf(call);
      const last = onFailure?.kind === 'block' ? complaintIn(onFailure.statements.at(-1)) : undefined;
      const complaint = complaintIn(onFailure) ?? (isFatal(last) ? last : printedComplaintIn(onFailure));
      const module = model.names.moduleOf('system', node.start);
      if (!complaint || node.kind !== 'call' || (module && !isKnownModule(module))) continue;
      const blamesIt =
        complaint.args.length === 0 ||
        (isFatal(complaint) && filesOf(call).changesFiles) ||
        /fail|can(?:no|'| no)t|could ?n|unable|error|problem|\$[!?]/i.test(literalsIn(complaint)) ||
        namesAny(complaint, (name) => /^\$[!?]$/.test(name) || soundsLike(name, 'failing'));
      if (!blamesIt || ANSWER_BY_STATUS.has(programOf(args[0]?.value))) continue;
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
    for (const call of model.callsTo('readpipe')) yield* lostStatus(model, call);
  },
};

function* lostStatus(model: Model, { node, name }: IoCall): Iterable<Report> {
  if (name === 'system' && isCallOf(outermost(node).parent, 'exit'))
    yield {
      at: headOf(node),
      message:
        'A command that fails gives 256 or a multiple, and exit keeps only the low eight bits, so the script ends with 0. Exit with 1 if it is not 0.',
      fix: () => fixOf('Exit with 1 on a failure', wrap(outermost(node), '((', ') ? 1 : 0)')),
    };
  const block = closestInSub(node, (it) => it.kind === 'bareBlock' && it.phase === 'END');
  if (
    block?.kind === 'bareBlock' &&
    !findVariable(model, block, '$?') &&
    !findInside(block, (it) => isCallOf(it, 'exit') || (it.start < node.start && commands(model).includes(it)))
  )
    yield {
      at: headOf(node),
      message:
        'In END, $? is the exit status of the script, and this command replaces it, so a run that died ends with 0. Start the block with "local $?;".',
      awaitsMore: true,
      fix: () => fixOf('Keep the exit status', insertFirstIn(model, block.body, 'local $?;')),
    };
}
