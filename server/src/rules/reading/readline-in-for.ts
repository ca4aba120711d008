import { needOfAllLines, usesPosition } from '../../model/queries/readLoops';
import { outermost } from '../../syntax/walk';
import { toWhile } from '../editing/loops';
import { manually, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const readlineInFor: Rule = {
  id: 'readline-in-for',
  level: 'hint',
  summary: '`for` loops over a handle.',
  why: '`for` reads the whole file into memory before its first round, so it waits for the end of a pipe, and `$.` is the last line number throughout.',
  bad: 'for my $line (<STDIN>) {\n    print $line;\n}',
  good: 'while (my $line = <STDIN>) {\n    print $line;\n}',
  fix: 'Unsafe, since the file is now read as the loop runs: uses `while`. There is none where the body may change what is still to be read: by using the handle, writing files, running commands or unseen code, setting `$/`, or leaving early. It is left to the light bulb where the script uses `$.`, `eof` or `tell` of the last handle.',
  change: 'reads as the loop runs',
  policies: ['InputOutput::ProhibitReadlineInForLoop'],
  *check(model) {
    for (const call of model.callsTo('readline')) {
      const list = outermost(call.node);
      const loop = list.parent;
      if (loop?.kind !== 'foreach' || loop.list !== list || call.form === 'method') continue;
      yield {
        at: call.node,
        message:
          '"for" reads the whole file into memory before its first round, which a large one does not fit. Use "while" to read a line at a time.',
        fix: () => {
          const need = needOfAllLines(model, call, loop.body);
          const doubt =
            usesPosition(model, loop.body) &&
            'The script uses $. or eof, which would then count the lines as they are read.';
          return need ? withheld(need) : manually(toWhile(model, call, loop), doubt);
        },
      };
    }
  },
};
