import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { headOf, isWholeStatement } from '../../syntax/position';
import { isPlainScalar } from '../../syntax/template';
import { replace } from '../editing/edits';
import { NO_FIT, fixOf } from '../editing/repairs';
import type { Rule } from '../rule';

export const chompInSlurp: Rule = {
  id: 'chomp-in-slurp',
  level: 'warning',
  summary: '`chomp` is called while `$/` is undefined.',
  why: '`chomp` removes the value of `$/`. While that is undefined, to read a file whole, it removes nothing.',
  bad: 'local $/;\nmy $text = <STDIN>;\nchomp $text;',
  good: 'local $/;\nmy $text = <STDIN>;\n$text =~ s/\\n\\z//;',
  fix: 'Unsafe: removes the newline with `s/\\n\\z//`.',
  change: 'the last newline goes',
  *check(model) {
    for (const call of model.callsTo('chomp')) {
      const { separator, node } = call;
      if (!separator.isNothing) continue;
      yield {
        at: headOf(node),
        message: '$/ is undefined here, so this chomp removes nothing. Use s/\\n\\z//.',
        cause: separator.source && { at: separator.source, message: '$/ is undefined from here.' },
        fix: () => {
          const code = substitutionFor(model, call);
          return code === undefined ? NO_FIT : fixOf('Use s/\\n\\z//', replace(node, code));
        },
      };
    }
  },
};

function substitutionFor(model: Model, { node, args: [argument, other] }: IoCall): string | undefined {
  if (!argument || other || node.parent?.kind !== 'statement') return undefined;
  const substitution = 's/\\n\\z//';
  const source = model.source(argument.node);
  if (argument.node === node) return substitution;
  if (argument.value.isList)
    return isWholeStatement(node) && argument.node.kind === 'variable' ? `${substitution} for ${source}` : undefined;
  return `${isPlainScalar(argument.node) ? source : `(${source})`} =~ ${substitution}`;
}
