import { conditionAround, isCallOf, isComplaint } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { expressionsIn, templateOf, textsIn } from '../../syntax/template';
import { unwrap } from '../../syntax/walk';
import { insert } from '../editing/edits';
import { changing, fixOf, manually } from '../editing/repairs';
import type { Rule } from '../rule';

export const fileTestLogic: Rule = {
  id: 'file-test-logic',
  level: 'warning',
  summary: 'A test for a file is left out, or the wrong way round.',
  why: 'A string with text in it is always true, so without `-e` the condition says nothing of the file. And a branch that runs when `-e` is true cannot be right to say that the file is missing.',
  silentOn: 'A variable alone; a message about overwriting, or about another path.',
  bad: 'if ("$dir/old.log") {\n    print "There is an old log\\n";\n}',
  good: 'if (-e "$dir/old.log") {\n    print "There is an old log\\n";\n}',
  fix: 'Unsafe: adds the `-e`. The light bulb offers to turn a test round.',
  change: 'the test asks the disk',
  *check(model) {
    for (const string of model.names.testedStrings) {
      if (!/^[^\s<>=]*(?:[/\\][^\s<>=]*|\.[a-z]\w{0,4})$/i.test(textsIn(templateOf(string)).join('x'))) continue;
      yield {
        at: string,
        message:
          'A string is true whether or not such a file exists, so this condition always holds. Put -e before it.',
        fix: () => fixOf('Test it with -e', insert(string.start, '-e ')),
      };
    }
    for (const { node, paths } of model.callsTo('-e', '-f', '-d')) {
      const branch = conditionAround(node);
      if (branch?.kind !== 'branch' || branch.isNegated || unwrap(branch.condition) !== node || !paths[0]) continue;
      const first = branch.body.kind === 'block' ? branch.body.statements[0] : branch.body;
      const call = first?.kind === 'statement' ? first.expression : undefined;
      const template =
        call && (isComplaint(call) || isCallOf(call, 'print', 'say')) ? call.args.flatMap(templateOf) : [];
      const named = expressionsIn(template).filter((it) => it.kind !== 'variable' || !/^[!0]$/.test(it.name));
      if (named.length !== 1 || !isSameCode(named[0], paths[0].node) || !saysMissing(textsIn(template).join(' ')))
        continue;
      yield {
        at: node,
        message: 'This branch runs when the file exists, but says that it is missing. Turn the test round with "!".',
        cause: first && { at: first, message: 'The message is here.' },
        fix: () =>
          manually(
            changing('the other branch runs', fixOf('Turn the test round', insert(node.start, '!'))),
            'It may be the message that is wrong, and not the test.',
          ),
      };
    }
  },
};

function saysMissing(message: string): boolean {
  const isMissing =
    /\b(?:does(?: not|n'?t) exist|not exists?|not found|no such (?:file|dir)|is missing|can(?:not|'t| not) find)/i.test(
      message,
    );
  return isMissing && !/\b(?:but|in|already|exists\W+\w|overwrit)/i.test(message);
}
