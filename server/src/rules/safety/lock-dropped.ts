import type { IoCall } from '../../model/queries/calls';
import { takesLock } from '../../model/queries/openings';
import { rowByName } from '../../reference/functions';
import { soundsLike } from '../../reference/guesses';
import { headOf, statementOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import type { Rule } from '../rule';

export const lockDropped: Rule = {
  id: 'lock-dropped',
  level: 'warning',
  summary: 'A sub takes a lock on a lexical handle, and then just returns.',
  why: 'The handle closes when the sub ends, and the lock goes with it. The caller carries on as if it held the lock.',
  silentOn:
    'A sub that does its work while it holds the lock; one that keeps or returns the handle; one whose name says that it only probes or waits.',
  bad: "use Fcntl ':flock';\nsub take_lock {\n    open my $lock, '>>', $path or die \"Cannot open '$path': $!\";\n    flock $lock, LOCK_EX or die \"Cannot lock '$path': $!\";\n    return 1;\n}",
  good: "use Fcntl ':flock';\nsub take_lock {\n    open my $lock, '>>', $path or die \"Cannot open '$path': $!\";\n    flock $lock, LOCK_EX or die \"Cannot lock '$path': $!\";\n    return $lock;\n}",
  *check(model) {
    for (const call of model.callsTo('flock')) {
      const { sub, handle, node } = call;
      const symbol = handle?.symbol;
      const [opening] = handle?.state?.openings ?? [];
      if (!sub || !opening || !symbol?.declaration || symbol.owner !== sub || symbol.isShared || opening.hasUnseenUses)
        continue;
      const isProbe = soundsLike(sub.name, 'probe');
      if (isProbe || opening.uses.at(-1) !== call || !opening.uses.every(takesLock) || worksAfter(call)) continue;
      yield {
        at: headOf(node),
        message: 'This lock ends with the sub, since its handle closes there. KeptName the handle, and keep it.',
        awaitsMore: true,
        cause: { at: symbol.declaration, message: 'This handle lives only as long as the sub.' },
      };
    }
  },
};

/** Whether the sub does anything after the lock but report and return. */
function worksAfter({ node, sub }: IoCall): boolean {
  const { end } = statementOf(node);
  const isWork = (it: Node): boolean =>
    it.start >= node.end &&
    (it.kind === 'call'
      ? !/^(?:return|exit|print|say|undef)$/.test(it.name) &&
        rowByName(it.name)?.does !== 'complain' &&
        (it.start >= end || statementOf(node).kind !== 'statement')
      : /^(?:method|command|readline|word)$/.test(it.kind) && it.start >= end);
  return sub?.body !== undefined && findInside(sub.body, isWork) !== undefined;
}
