import type { Model } from '../../model/model';
import type { Argument } from '../../model/queries/calls';
import { handleState, isPathObject } from '../../model/queries/values';
import { STANDARD_HANDLES } from '../../reference/variables';
import { isCallOf, upTo } from '../../syntax/position';
import { withoutComma } from '../editing/edits';
import { NO_FIT, fixOf } from '../editing/repairs';
import type { Rule } from '../rule';

export const printComma: Rule = {
  id: 'print-comma',
  level: 'error',
  summary: 'A comma follows the handle of `print`.',
  why: 'With the comma, a lexical handle is one more thing to print: `GLOB(0x...)` and the text go to standard output, and nothing to the file. After a bareword, the comma does not compile.',
  silentOn: 'A variable that is not known to hold a handle; a File::Temp object, which prints as its name.',
  bad: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint $out, "total\\n";',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "total\\n";',
  fix: 'Unsafe: drops the comma.',
  change: 'prints to the handle',
  *check(model) {
    for (const { node, handle, args, form } of model.callsTo('print', 'printf', 'say')) {
      const [first, second] = args;
      if (handle || form !== 'builtin' || !first || !second || !isHandle(model, first)) continue;

      const name = model.source(first.node);
      const isBareword = first.node.kind === 'word';
      yield {
        at: upTo(node, first.node),
        message: isBareword
          ? 'A comma after the handle does not compile. Drop it.'
          : 'With a comma after it, the handle is printed as "GLOB(...)" instead of being written to. Drop the comma.',
        fix: () =>
          fixOf(
            'Drop the comma',
            withoutComma(model, first.node, second.node, isBareword ? name : `{${name}}`) ?? NO_FIT,
          ),
      };
    }
  },
};

function isHandle({ names }: Model, { node, value }: Argument): boolean {
  if (node.kind === 'variable') return Boolean(value.get(handleState)?.openings.length) && !isPathObject(value);
  if (node.kind !== 'word' || names.subCalledBy(node) || names.constants.has(names.qualify(node.name, node.start)))
    return false;
  const isOpened = (): boolean =>
    names.symbols.of(node).references.some((it) => isCallOf(it.parent, 'open', 'sysopen') && it.parent.args[0] === it);
  return STANDARD_HANDLES.has(node.name) || isOpened();
}
