import type { IoCall } from '../../model/queries/calls';
import { globs } from '../../model/queries/globs';
import { soundsLike } from '../../reference/guesses';
import { contextOf } from '../../syntax/context';
import { assignmentOf, conditionAround, loopAround, targetOf } from '../../syntax/position';
import { wrap } from '../editing/edits';
import { fixOf } from '../editing/repairs';
import type { Rule } from '../rule';

export const scalarGlob: Rule = {
  id: 'scalar-glob',
  level: 'warning',
  summary: '`glob` in scalar context is used as a lookup, in code that runs more than once.',
  why: 'In scalar context `glob` is an iterator. Each call gives the next name of the first pattern that it saw, and then `undef`, so every other lookup fails.',
  silentOn: 'The condition of a `while`, and a loop that runs until the names end.',
  bad: "sub first_log {\n    my $found = glob '*.log';\n    return $found;\n}",
  good: "sub first_log {\n    my ($found) = glob '*.log';\n    return $found;\n}",
  fix: 'Unsafe: takes the first name of the list.',
  change: 'each call starts anew',
  *check(model) {
    for (const call of globs(model)) {
      const { node } = call;
      const assignment = assignmentOf(node);
      if (!assignment || contextOf(node) !== 'scalar' || !(call.sub ?? loopAround(node)) || isIterated(call)) continue;
      yield {
        at: node,
        message:
          'In scalar context glob is an iterator, which gives undef on the call after its last name. Assign to a list: my ($name) = glob ...',
        fix: () =>
          fixOf(
            'Take the first name',
            assignment.parent?.kind === 'statement' ? wrap(targetOf(assignment), '(', ')') : wrap(node, '(', ')[0]'),
          ),
      };
    }
  },
};

function isIterated({ node, sub }: IoCall): boolean {
  const loop = loopAround(node);
  const isEndless =
    loop?.kind === 'while' && (!loop.condition || loop.condition.kind === 'number' || loop.body.kind !== 'block');
  return conditionAround(node)?.kind === 'while' || isEndless || soundsLike(sub?.name, 'iterator');
}
