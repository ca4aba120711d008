import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { readsTopic, topicLoopAround } from '../../model/queries/topic';
import { loopDrivenBy, loopTestedBy } from '../../syntax/context';
import {
  assignmentOf,
  conditionAround,
  headOf,
  isCallOf,
  isWholeStatement,
  loopAround,
  neighbour,
  statementOf,
  targetOf,
} from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { switchesOf } from '../../syntax/switches';
import type { Node, Variable } from '../../syntax/tree';
import { contains, findInside, outermost, unwrap } from '../../syntax/walk';
import { insert, isAt, wrap } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Report, Rule } from '../rule';

export const lostLine: Rule = {
  id: 'lost-line',
  level: 'warning',
  summary: 'A line is read and thrown away.',
  why: 'Perl puts the line in `$_` only where the read is the whole condition of a `while`. Under `&&`, `defined`, `until` or `if` the line goes nowhere. `eof` is true as soon as the last line is read, so `last if eof` straight after the read drops that line. Under `-n` or `-p`, Perl has read the first line before a loop of your own starts.',
  silentOn: 'A body that does not read `$_`, or reads that of a loop around it.',
  bad: 'while (<STDIN> && $n++ < 10) {\n    print;\n}',
  good: 'while (defined($_ = <STDIN>) && $n++ < 10) {\n    print;\n}',
  fix: 'Unsafe: assigns the line to `$_`. There is none where the condition reads twice.',
  change: 'the line is no longer dropped',
  *check(model) {
    for (const call of model.callsTo('readline')) {
      yield* lastLine(model, call);
      yield* firstLine(model, call);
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

const NO_FIX = withheld('Only you can tell how the loop should go.');

function* lastLine(model: Model, { node, handle }: IoCall): Iterable<Report> {
  const assignment = assignmentOf(node);
  const target = assignment && isWholeStatement(assignment) ? targetOf(assignment) : undefined;
  const loop = target?.kind === 'variable' && target.sigil === '$' ? loopAround(node) : undefined;
  const next = loop && neighbour(statementOf(node), 1);
  const [branch] = next?.kind === 'if' ? next.branches : [];
  const test = branch && !branch.isNegated ? model.callAt(unwrap(branch.condition)) : undefined;
  const first = branch?.body.kind === 'block' ? branch.body.statements[0] : branch?.body;
  if (
    test?.name !== 'eof' ||
    !isSameCode(test.handle?.node, handle?.node) ||
    first?.kind !== 'statement' ||
    !isCallOf(first.expression, 'last')
  )
    return;
  const { references } = model.names.symbols.of(target as Variable);
  const later = references.filter(({ start }) => start > node.end);
  // Code after the loop may deal with the last line.
  if (later.length > 0 && later.every((it) => contains(loop as Node, it)))
    yield {
      at: headOf(test.node),
      message:
        'eof is true as soon as the last line is read, so this drops that line. Test whether the line is defined.',
      cause: { at: node, message: 'The line is read here.' },
      fix: () => NO_FIX,
    };
}

function* firstLine(model: Model, { node, handle }: IoCall): Iterable<Report> {
  const loop = !handle && switchesOf(model.tree).readsLines ? loopDrivenBy(node) : undefined;
  if (loop && loop === model.tree.root.statements.find((it) => it === loop || (it.kind !== 'sub' && readsTopic(it))))
    yield {
      at: node,
      message:
        'The switch on the first line has read one line already, which this loop never sees. Drop the switch, or the loop.',
      fix: () => NO_FIX,
    };
}
