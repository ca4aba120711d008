import type { Model } from '../../model/model';
import { hasModeInPath } from '../../model/queries/calls';
import { assignedValues } from '../../model/queries/variables';
import { hasStrayBackslash } from '../../syntax/slips';
import type { Node, Quoted } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import { withForwardSlashes } from '../editing/paths';
import { fixOf, withheld } from '../editing/repairs';
import { firstTime, type Report, type Rule } from '../rule';

export const pathEscape: Rule = {
  id: 'path-escape',
  level: 'error',
  summary: 'A Windows path in double quotes has single backslashes.',
  why: 'In double quotes `\\t` is a tab and `\\n` a newline, and before most other letters the backslash just vanishes. The path is not the one you typed. A `\\n` at the end of a path, as a message has it, is a warning.',
  silentOn:
    'Doubled backslashes, single quotes, `\\_` in a path that is otherwise right, and escapes in a path that also has `/` and no drive.',
  bad: 'open my $in, \'<\', "C:\\temp\\new.txt" or die "Cannot read: $!";',
  good: "open my $in, '<', 'C:/temp/new.txt' or die \"Cannot read: $!\";",
  fix: 'Unsafe: writes `/`, which Windows accepts too.',
  change: 'the path loses its escapes',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.calls) {
      for (const { node } of call.name === 'glob' ? call.args : call.paths) {
        if (call.name !== 'glob' && call.name !== '&' && !hasModeInPath(call)) yield* newlineAtEnd(node);
        for (const string of faultyStringsBehind(model, node, isNew)) {
          yield {
            at: string,
            message:
              'In double quotes a backslash starts an escape, so this is not the path it looks like. Use "/" or single quotes.',
            fix: () => fixOf('Use "/" in the path', withForwardSlashes(model, string)),
          };
        }
      }
    }
  },
};

function* newlineAtEnd(path: Node): Iterable<Report> {
  const last = path.kind === 'string' && path.form === 'quotes' ? path.parts.at(-1) : undefined;
  if (last?.kind === 'text' && last.value.endsWith('\n'))
    yield {
      at: path,
      level: 'warning',
      message: 'This path ends in a newline, so it names the wrong file. Take the \\n out.',
      fix: () => withheld('The call has never reached the file, so see what it would do to it.'),
    };
}

/** It is never assigned a string, and may have thousands of uses to search. */
const isContainer = (node: Node): boolean => node.parent?.kind === 'subscript' && node.parent.base === node;

/** The strings in a path, and in what is assigned to its variables. */
function faultyStringsBehind(model: Model, path: Node, isNew: (key: unknown) => boolean): Quoted[] {
  const strings: Quoted[] = [];
  const search = (node: Node): boolean => {
    if (node.kind === 'string' && node.interpolates && node.form === 'quotes' && isNew(node)) {
      if (hasStrayBackslash(model.tree, node)) strings.push(node);
    } else if (node.kind === 'variable' && !isContainer(node) && isNew(model.names.symbols.of(node))) {
      for (const value of assignedValues(model.names.symbols.of(node))) if (value.kind === 'string') search(value);
    }
    return false;
  };
  findInside(path, search);
  return strings;
}
