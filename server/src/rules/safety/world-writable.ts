import { misreadMode, permissionArguments } from '../../model/permissions';
import { upTo } from '../../model/surroundings';
import { toOctal } from '../../reference/permissions';
import { fixOf, replace } from '../editing/edits';
import type { Rule } from '../rule';

const OTHERS_WRITE = 0o2;
const STICKY = 0o1000;

export const worldWritable: Rule = {
  id: 'world-writable',
  level: 'warning',
  summary: '`chmod` lets every user write.',
  why: 'The umask does not trim `chmod`. Any account on the machine can then change the file, or replace what is in the directory.',
  silentOn: 'The sticky bit; `0666 & ~umask`; `mkdir` and `sysopen`, which the umask trims.',
  bad: 'chmod 0666, $path or die "Cannot change \'$path\': $!";',
  good: 'chmod 0664, $path or die "Cannot change \'$path\': $!";',
  fix: 'Unsafe, since other users may need it: takes away their right to write.',
  *check(model) {
    for (const [{ name, node }, argument] of permissionArguments(model)) {
      const { number = 0 } = argument.value;
      if (name !== 'chmod' || (number & (OTHERS_WRITE | STICKY)) !== OTHERS_WRITE || misreadMode(model, argument))
        continue;
      const narrower = toOctal(number & ~OTHERS_WRITE);
      yield {
        at: upTo(node, argument.node),
        message: `${toOctal(number)} lets every user on the machine write. Use ${narrower} or less.`,
        fix: () =>
          argument.node.kind === 'number' ? fixOf(`Use ${narrower}`, replace(argument.node, narrower)) : undefined,
      };
    }
  },
};
