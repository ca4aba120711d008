import type { IoCall } from '../../model/queries/calls';
import { misreadMode, permissionArguments } from '../../model/queries/permissions';
import { toOctal } from '../../reference/permissions';
import { neighbour, statementOf, upTo } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { findInside } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

const OTHERS_WRITE = 0o2;
const STICKY = 0o1000;

export const worldWritable: Rule = {
  id: 'world-writable',
  level: 'warning',
  summary: '`chmod` lets every user write.',
  why: 'The umask does not trim `chmod`. Any account on the machine can then change the file, or replace what is in the directory.',
  silentOn:
    'The sticky bit; `0666 & ~umask`; `mkdir` and `sysopen`, which the umask trims; a file that the next statement removes.',
  bad: 'chmod 0666, $path or die "Cannot change \'$path\': $!";',
  good: 'chmod 0664, $path or die "Cannot change \'$path\': $!";',
  fix: 'Unsafe, since other users may need it: takes away their right to write.',
  change: 'others can no longer write',
  *check(model) {
    for (const [call, argument] of permissionArguments(model)) {
      const { name, node } = call;
      const { number = 0 } = argument.value;
      if (name !== 'chmod' || (number & (OTHERS_WRITE | STICKY)) !== OTHERS_WRITE || misreadMode(model, argument))
        continue;
      if (isRemovedNext(call)) continue;
      const narrower = toOctal(number & ~OTHERS_WRITE);
      yield {
        at: upTo(node, argument.node),
        message: `${toOctal(number)} lets every user on the machine write. Use ${narrower} or less.`,
        fix: () =>
          argument.node.kind === 'number'
            ? fixOf(`Use ${narrower}`, replace(argument.node, narrower))
            : withheld('The number is written elsewhere, where other code may use it too.'),
      };
    }
  },
};

/** Windows removes no read-only file, so portable code makes it writable first. */
function isRemovedNext({ node, paths: [path] }: IoCall): boolean {
  const next = neighbour(statementOf(node), 1);
  const removal = next && findInside(next, (it) => it.kind === 'call' && /unlink$|^rmdir$/.test(it.name));
  const removed = removal?.kind === 'call' ? removal.args[0] : undefined;
  return isSameCode(removed, path?.node);
}
