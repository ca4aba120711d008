import { swappedPermissions } from '../../model/queries/permissions';
import { upTo } from '../../syntax/position';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const permissionOrder: Rule = {
  id: 'permission-order',
  level: 'error',
  summary: 'The path and the permissions are swapped.',
  why: '`chmod` takes the permissions first, and `mkdir` takes them last. The other way round, `0755` is the name `493`, and the path counts as a mode of 0.',
  silentOn: 'A call with a number in both places.',
  bad: 'chmod $path, 0755 or die "Cannot change \'$path\': $!";',
  good: 'chmod 0755, $path or die "Cannot change \'$path\': $!";',
  fix: 'Unsafe: swaps the two.',
  change: 'works on the path',
  *check(model) {
    for (const { call, path, mode } of swappedPermissions(model)) {
      const isPlain = call.args.length === 2 && /^(?:variable|subscript|string)$/.test(path.kind);
      yield {
        at: upTo(call.node, mode.start > path.start ? mode : path),
        message: `This takes ${brief(model.source(mode))} for the name of a file. ${call.name} wants the permissions ${mode.start > path.start ? 'first' : 'last'}.`,
        fix: () =>
          isPlain
            ? fixOf('Swap the two', replace(path, model.source(mode)), replace(mode, model.source(path)))
            : withheld('The arguments are more than a plain path and a number.'),
      };
    }
  },
};
