import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { needOfAllLines, usesPosition } from '../../model/queries/readLoops';
import { sharesTopic, topicLoopAround } from '../../model/queries/topic';
import { isLibrary } from '../../model/queries/undefinedNames';
import { isCallOf, loopAround, subAround } from '../../syntax/position';
import type { Foreach } from '../../syntax/tree';
import { findInside, outermost } from '../../syntax/walk';
import { insert, replace } from '../editing/edits';
import { NO_FIT, fixOf, manually, withheld } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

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
        message: '"for" reads the whole file before its first round. Use "while" to read a line at a time.',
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

function toWhile(model: Model, { node }: IoCall, loop: Foreach): Repair {
  const { body, variable } = loop;
  if (variable && variable.kind !== 'declaration' && variable.kind !== 'variable') return NO_FIT;
  if (variable?.kind === 'declaration' && (variable.target.kind !== 'variable' || variable.keyword !== 'my'))
    return NO_FIT;
  // `for` gives the loop a variable of its own, which `while` does not.
  const isNested =
    subAround(loop) ?? topicLoopAround(loop) ?? loopAround(loop) ?? (sharesTopic(model) || isLibrary(model));
  const isLexical = variable?.kind === 'variable' && model.names.symbols.of(variable).declaration;
  const own =
    variable?.kind === 'variable'
      ? `${isLexical ? 'my' : 'local'} ${model.source(variable)}`
      : variable && model.source(variable);
  const target = own ?? (isNested ? 'local $_' : undefined);
  const start = body.kind === 'block' ? loop.start : body.end;
  const head = model.text.slice(start, node.start);
  const keyword = /\bfor(?:each)?\b/.exec(head);
  if (
    !keyword ||
    head.includes('#') ||
    (body.kind !== 'block' && findInside(body, (it) => isCallOf(it, 'next', 'last', 'redo')))
  )
    return NO_FIT;
  const opening = head.includes('(') ? ' (' : ' ';
  return fixOf(
    'Use while',
    replace({ start: start + keyword.index, end: node.start }, `while${opening}`),
    target ? [insert(node.start, `${target} = `)] : [],
  );
}
