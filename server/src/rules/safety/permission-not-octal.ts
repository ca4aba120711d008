import type { Argument, IoCall } from '../../model/queries/calls';
import { misreadMode, permissionArguments } from '../../model/queries/permissions';
import { isFromCommandLine } from '../../model/queries/values';
import { toOctal, toSymbolic } from '../../reference/permissions';
import { upTo } from '../../syntax/position';
import { replace, wrap } from '../editing/edits';
import { fixOf, manually } from '../editing/repairs';
import { firstTime, type Report, type Rule } from '../rule';

export const permissionNotOctal: Rule = {
  id: 'permission-not-octal',
  level: 'error',
  summary: 'Permissions are written in decimal, in hexadecimal or as a string.',
  why: "Only a number with a leading zero is octal. `755` and `'0755'` both mean `01363`, which is `-wxrw--wt`. A mode from the command line is a string too, which is a warning.",
  silentOn: 'A decimal that spells a usual mode, such as `493`, or is below 8.',
  bad: 'chmod 755, $path or die "Cannot change \'$path\': $!";',
  good: 'chmod 0755, $path or die "Cannot change \'$path\': $!";',
  fix: 'Unsafe: writes the octal number.',
  change: 'sets other permissions',
  *check(model) {
    const isNew = firstTime();
    for (const [call, argument] of permissionArguments(model)) {
      if (argument.value.get(isFromCommandLine) && !argument.value.isList) yield typedMode(call, argument);
      const mode = misreadMode(model, argument);
      const { source } = argument.value;
      if (!mode || !source || !isNew(source)) continue;
      const meant = toOctal(mode.meant);
      const isElsewhere = source.start < call.node.start || source.start >= call.node.end;
      const symbolic = argument.parameter === 'MASK' ? '' : ` (${toSymbolic(mode.actual)})`;
      yield {
        at: upTo(call.node, argument.node),
        message: `${model.source(source)} is not octal, so it means ${toOctal(mode.actual)}${symbolic}. Write ${meant}.`,
        cause: isElsewhere ? { at: source, message: 'The value comes from here.' } : undefined,
        // Other code may want the string as it is.
        fix: () =>
          isElsewhere && source.kind === 'string'
            ? fixOf('Convert it with oct', wrap(argument.node, 'oct(', ')'))
            : fixOf(`Write ${meant}`, replace(source, meant)),
      };
    }
  },
};

const typedMode = ({ node }: IoCall, mode: Argument): Report => ({
  at: upTo(node, mode.node),
  level: 'warning',
  message: 'This mode is a string from the command line, so "0755" is read as decimal. Convert it with oct.',
  fix: () =>
    manually(
      fixOf('Convert it with oct', wrap(mode.node, 'oct(', ')')),
      'Its callers may have come to give it in decimal.',
    ),
});
