import { handleState } from '../../model/queries/values';
import { contextOf, loopTestedBy } from '../../syntax/context';
import { assignmentOf, headOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import { insert, replaceTerm, wrap } from '../editing/edits';
import { fixOf } from '../editing/repairs';
import type { Rule } from '../rule';

export const readlineTruth: Rule = {
  id: 'readline-truth',
  level: 'warning',
  summary: 'A line or a directory entry is tested for truth.',
  why: 'A file named `0`, or a last line `0` with no newline, is false and looks like the end. Perl adds `defined` only where the read is the whole condition of a `while`. It is a hint for a line, since such a last line is rare.',
  silentOn:
    'A default, as in `<$fh> || 0`; a line that is thrown away; a file read whole; the `getline` of an unknown object.',
  bad: 'opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\nwhile ((my $name = readdir $dh) && $n++ < 10) {\n    print "$name\\n";\n}',
  good: 'opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\nwhile (defined(my $name = readdir $dh) && $n++ < 10) {\n    print "$name\\n";\n}',
  fix: 'Unsafe: tests with `defined`.',
  change: 'a last line "0" counts',
  *check(model) {
    for (const call of model.callsTo('readline', 'readdir')) {
      const { node, name, form, separator } = call;
      const assignment = assignmentOf(node);
      if (!assignment || contextOf(node) !== 'scalar' || (form !== 'method' && loopTestedBy(assignment))) continue;
      if (!isTestedForTruth(assignment) || (name === 'readline' && separator.isNothing)) continue;
      // Other classes have a `getline` too.
      if (
        form === 'method' &&
        !call.handle?.value.get(handleState)?.openings.length &&
        call.handle?.node.kind !== 'word'
      )
        continue;
      const whole = outermost(assignment);
      const hasOwnParentheses = whole !== assignment && whole.parent?.kind === 'logical';
      yield {
        at: headOf(node),
        level: name === 'readdir' ? 'warning' : 'hint',
        message: `${name === 'readdir' ? 'A file named "0"' : 'A last line "0" with no newline'} is false, so this test takes it for the end. Test with defined.`,
        fix: () =>
          fixOf(
            'Test with defined',
            hasOwnParentheses
              ? replaceTerm(model, insert(whole.start, ''), 'defined')
              : wrap(assignment, 'defined(', ')'),
          ),
      };
    }
  },
};

function isTestedForTruth(node: Node): boolean {
  const whole = outermost(node);
  const { parent } = whole;
  switch (parent?.kind) {
    case 'logical':
      return parent.operands.at(-1) === whole ? isTestedForTruth(parent) : parent.operator !== '//';
    case 'unary':
      return parent.operator === '!' || parent.operator === 'not';
    case 'branch':
    case 'while':
    case 'ternary':
      return parent.condition === whole;
    default:
      return false;
  }
}
