import type { Model } from '../../model/model';
import { assignedValue, perSymbol, type PerlSymbol } from '../../model/queries/variables';
import { hasStrayBackslash } from '../../syntax/slips';
import type { Node, Quoted } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import { withForwardSlashes } from '../editing/paths';
import { fixOf } from '../editing/repairs';
import { firstTime, type Rule } from '../rule';

export const pathEscape: Rule = {
  id: 'path-escape',
  level: 'error',
  summary: 'A Windows path in double quotes has single backslashes.',
  why: 'In double quotes `\\t` is a tab and `\\n` a newline, and before most other letters the backslash just vanishes. The path is not the one you typed.',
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

const valuesOf = perSymbol((symbol: PerlSymbol) => symbol.references.flatMap((it) => assignedValue(it) ?? []));

/** The strings in a path, and in what is assigned to its variables. */
function faultyStringsBehind(model: Model, path: Node, isNew: (key: unknown) => boolean): Quoted[] {
  const strings: Quoted[] = [];
  const search = (node: Node): boolean => {
    if (node.kind === 'string' && node.interpolates && node.form === 'quotes' && isNew(node)) {
      if (hasStrayBackslash(model.tree, node)) strings.push(node);
    } else if (node.kind === 'variable' && isNew(model.names.symbols.of(node))) {
      for (const value of valuesOf(model.names.symbols.of(node))) if (value.kind === 'string') search(value);
    }
    return false;
  };
  findInside(path, search);
  return strings;
}
