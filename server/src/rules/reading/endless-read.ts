import { mayWait } from '../../model/queries/order';
import { isTopic } from '../../model/queries/topic';
import { contextOf } from '../../syntax/context';
import { BUILTINS } from '../../syntax/keywords';
import { assignmentOf, headOf, loopAround, targetOf } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import type { Expression, Node } from '../../syntax/tree';
import { contains, findInside, literalText, unwrap } from '../../syntax/walk';
import type { Rule } from '../rule';

export const endlessRead: Rule = {
  id: 'endless-read',
  level: 'hint',
  summary: 'A loop reads until it sees some line, and never stops if the input ends first.',
  why: 'At the end of the input a read gives `undef`, again and again. That is never the line that the loop waits for, so on a short or damaged file it runs for ever.',
  silentOn: 'A loop that also tests for the end, can be left in another way, or waits for more.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nmy $line = '';\nuntil ($line =~ /^END/) { $line = <$in> }",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nwhile (my $line = <$in>) { last if $line =~ /^END/ }",
  *check(model) {
    for (const { node, handle } of model.callsTo('readline')) {
      const assignment = assignmentOf(node);
      const loop = assignment && loopAround(node);
      if (!assignment || loop?.kind !== 'while' || !loop.condition || contextOf(node) !== 'scalar') continue;
      const line = targetOf(assignment);
      if (!contains(loop.body, node) || resultOnNothing(loop.condition, line) !== !loop.isNegated) continue;
      const mayLeave = (it: Node): boolean =>
        (it.kind === 'call' &&
          (/^(?:last|return|die|exit|goto|eof|defined|seek|open)$/.test(it.name) || !BUILTINS.has(it.name))) ||
        (it.kind === 'assignment' && it !== assignment && isSameCode(targetOf(it), line));
      if (findInside(loop.body, mayLeave) || mayWait(model, node, loop)) continue;
      const when = handle?.symbol?.name === '*STDIN' ? 'the input ends, as on Ctrl+D' : 'the file ends first';
      yield {
        at: loop.condition,
        message: `If ${when}, this loop never stops. Leave it when the read gives undef.`,
        cause: { at: headOf(node), message: 'At the end this gives undef every time.' },
        awaitsMore: true,
      };
    }
  },
};

/** What a test of one variable gives when that is undefined, if it can be told. */
function resultOnNothing(condition: Expression, line: Node): boolean | undefined {
  const node = unwrap(condition);
  if (node.kind === 'unary' && /^(?:!|not)$/.test(node.operator)) {
    const inner = resultOnNothing(node.operand, line);
    return inner === undefined ? undefined : !inner;
  }
  const isOfLine = node.kind === 'binary' ? isSameCode(node.operands[0], line) : isTopic(line);
  const test = node.kind === 'binary' ? node.operands[1] : node;
  const operator = node.kind === 'binary' ? node.operator : '=~';
  const pattern = test.kind === 'pattern' && test.interpolated.length === 0 ? test.regex : undefined;
  const needsText =
    pattern === undefined
      ? Boolean(literalText(test))
      : /^(?:\^|\\s\*)*(?:\\\W|[\w>@#/=-])(?![*?{])[^|]*$/.test(pattern);
  return isOfLine && needsText && /^(?:[=!]~|eq|ne)$/.test(operator)
    ? operator === '!~' || operator === 'ne'
    : undefined;
}
