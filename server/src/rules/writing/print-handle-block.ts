import { upTo } from '../../syntax/position';
import { elementsAsHandle, isBeforeRead } from '../../syntax/slips';
import { wrap } from '../editing/edits';
import { fixOf } from '../editing/repairs';
import type { Rule } from '../rule';

export const printHandleBlock: Rule = {
  id: 'print-handle-block',
  level: 'error',
  summary: 'The handle of `print` needs a block around it.',
  why: 'Only a bareword or a plain variable can stand as the handle, so `print $out{log} "x"` does not compile. Nor does `print $out <$in>`, where Perl takes the `<` for a comparison.',
  silentOn: 'A block; a comma.',
  bad: 'my %out = (log => \\*STDERR);\nprint $out{log} "done\\n";',
  good: 'my %out = (log => \\*STDERR);\nprint { $out{log} } "done\\n";',
  fix: 'Unsafe: adds the braces.',
  change: 'prints to the handle',
  *check(model) {
    for (const at of elementsAsHandle(model.tree)) {
      yield {
        at,
        message: 'An element or a method cannot stand as the handle, so this is a syntax error. Put it in braces.',
        fix: () => fixOf('Put the handle in braces', wrap(at, '{ ', ' }')),
      };
    }
    for (const { node } of model.callsTo('print', 'printf', 'say')) {
      const handle = node.kind === 'call' && node.indirect?.kind === 'variable' ? node.indirect : undefined;
      if (!handle || !isBeforeRead(model.tree, handle)) continue;
      yield {
        at: upTo(node, handle),
        message:
          'Perl takes the "<" after this handle for a comparison, so this is a syntax error. Put the handle in braces.',
        fix: () => fixOf('Put the handle in braces', wrap(handle, '{', '}')),
      };
    }
  },
};
