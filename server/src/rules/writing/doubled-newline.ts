import { contextOf } from '../../syntax/context';
import { conditionAround, hasModifier, headOf, loopAround, statementOf } from '../../syntax/position';
import { firstTime, type Rule } from '../rule';

export const doubledNewline: Rule = {
  id: 'doubled-newline',
  level: 'hint',
  summary: 'A line that has its newline is printed with another.',
  why: 'The output gets an empty line after each line. It is a hint, since that may be meant.',
  silentOn: 'A chomped line; the output of a command; a single line that is read at a prompt.',
  bad: 'while (my $line = <STDIN>) {\n    print "> $line\\n";\n}',
  good: 'while (my $line = <STDIN>) {\n    print "> $line";\n}',
  *check(model) {
    const isNew = firstTime();
    for (const { harm, node, read, doubt } of model.lineUses) {
      if (harm !== 'doubled' || doubt > 0 || model.callAt(read)?.name !== 'readline') continue;
      const isOfEachLine = contextOf(read) === 'list' || conditionAround(read)?.kind === 'while';
      // A message about one line stands apart from the rest anyway.
      if (
        !isOfEachLine ||
        statementOf(node).parent.parent !== loopAround(node) ||
        hasModifier(statementOf(node)) ||
        !isNew(read)
      )
        continue;
      yield {
        at: headOf(node),
        message:
          'This line still has its own newline, so an empty line follows each one. Chomp it, or leave out the "\\n".',
        cause: { at: headOf(read), step: 'read', message: 'Read here, with its newline.' },
      };
    }
  },
};
