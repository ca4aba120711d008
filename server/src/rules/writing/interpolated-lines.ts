import type { Model } from '../../model/model';
import { programOf } from '../../model/queries/commands';
import { setsVariable } from '../../model/queries/search';
import { contextOf } from '../../syntax/context';
import { headOf, isCallOf } from '../../syntax/position';
import { templateOf } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import { replaceTerm } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { quote } from '../editing/strings';
import type { Rule } from '../rule';

export const interpolatedLines: Rule = {
  id: 'interpolated-lines',
  level: 'warning',
  summary: 'An array of lines is printed inside quotes.',
  why: 'In a string the items of an array are joined with spaces. After each newline that space starts the next line, so all lines but the first are indented.',
  silentOn: 'Chomped lines; a file that changes `$"`; an array that follows text on its line.',
  bad: 'my @lines = <STDIN>;\nprint "@lines";',
  good: 'my @lines = <STDIN>;\nprint @lines;',
  fix: 'Unsafe: takes the array out of its quotes.',
  change: 'no space before each line',
  *check(model) {
    const uses = model.lineUses.filter(({ harm }) => harm === 'joined');
    if (uses.length === 0 || setsVariable(model, '"', 'LIST_SEPARATOR')) return;
    for (const { node, read } of uses) {
      const string = node.parent;
      const print = string && outermost(string).parent;
      if (
        string?.kind !== 'string' ||
        !isCallOf(print, 'print', 'say') ||
        (model.callAt(read)?.name === 'readpipe' && !givesManyLines(model, read))
      )
        continue;
      if (contextOf(read) !== 'list' && !isGathered(model, node)) continue;
      const template = templateOf(string);
      const before = template[template.indexOf(node) - 1];
      if (before !== undefined && !(typeof before === 'string' && before.endsWith('\n'))) continue;
      yield {
        at: node,
        message:
          'In quotes these lines are joined with spaces, so each but the first is indented by one. Print the array outside the quotes.',
        cause: { at: headOf(read), step: 'read', message: 'Read here, with their newlines.' },
        fix: () => {
          const parts = [template.slice(0, template.indexOf(node)), template.slice(template.indexOf(node) + 1)];
          const [head, tail] = parts.map((part) => (part.length > 0 ? quote(model, part) : ''));
          if (
            head === undefined ||
            tail === undefined ||
            string.form !== 'quotes' ||
            model.names.symbols.findGlobal('$', ',')
          )
            return withheld('The string is no plain one in quotes, or the script sets $,.');
          return fixOf(
            'Print the array outside the quotes',
            replaceTerm(model, string, [head, model.source(node), tail].filter(Boolean).join(', ')),
          );
        },
      };
    }
  },
};

function givesManyLines(model: Model, command: Node): boolean {
  return /^(?:ls|find|cat|[ef]?grep|head|tail|sort|ps|df|diff)$/.test(programOf(model.callAt(command)?.args[0]?.value));
}

/** An array that is only assigned a line holds that one. */
function isGathered({ names }: Model, array: Node): boolean {
  return (
    array.kind === 'variable' &&
    names.symbols.of(array).references.some(({ parent }) => isCallOf(parent, 'push', 'unshift'))
  );
}
