import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { readsTopic, topicLoopAround } from '../../model/queries/topic';
import { loopTestedBy } from '../../syntax/context';
import { conditionAround, isCallOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside, outermost } from '../../syntax/walk';
import { insert, isAt, wrap } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const lostLine: Rule = {
  id: 'lost-line',
  level: 'warning',
  summary: 'A line is read in a condition and thrown away, though the body uses `$_`.',
  why: 'Perl puts the line in `$_` only where the read is the whole condition of a `while`. Under `&&`, `defined`, `until` or `if` the line goes nowhere.',
  silentOn: 'A body that does not read `$_`, or reads that of a loop around it.',
  bad: 'while (<STDIN> && $n++ < 10) {\n    print;\n}',
  good: 'while (defined($_ = <STDIN>) && $n++ < 10) {\n    print;\n}',
  fix: 'Unsafe: assigns the line to `$_`. There is none where the condition reads twice.',
  change: 'the line is no longer dropped',
  *check(model) {
    for (const call of model.callsTo('readline')) {
      if (!isLostLine(call)) continue;
      const { node } = call;
      const isTested = isCallOf(outermost(node).parent, 'defined');
      const hasParentheses = isAt(model, node.start - 1, '(');
      yield {
        at: node,
        message: 'Here the line is not put in $_, which the body goes on to use. Assign it: defined($_ = ...).',
        fix: () =>
          fixOf(
            'Assign the line to $_',
            readsTwice(model, node) ? withheld('The condition reads two lines, and only one can be in $_.') : [],
            isTested && hasParentheses
              ? insert(node.start, '$_ = ')
              : wrap(node, `${isTested ? '' : 'defined'}($_ = `, ')'),
          ),
      };
    }
  },
};

function readsTwice(model: Model, read: Node): boolean {
  const condition = conditionAround(read)?.condition ?? read;
  return findInside(condition, (it) => it !== read && model.callAt(it)?.name === 'readline') !== undefined;
}

function isLostLine({ node, form }: IoCall): boolean {
  const { parent } = outermost(node);
  const isThrownAway = parent?.kind === 'call' ? parent.name === 'defined' : parent?.kind !== 'assignment';
  const test = isThrownAway && !(form !== 'method' && loopTestedBy(node)) ? conditionAround(node) : undefined;
  if (!test || topicLoopAround(node) || conditionAround(test)) return false;
  // In a loop that reads into `$_`, an inner read may be there to skip lines.
  for (let outer = test.parent; outer; outer = outer.parent) {
    if (outer.kind === 'while' && outer.condition?.kind === 'readline') return false;
  }
  return readsTopic(test.body);
}
