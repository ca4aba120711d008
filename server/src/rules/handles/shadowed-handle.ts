import { isSurelyOpen } from '../../model/queries/calls';
import { callsByHandle } from '../../model/queries/handles';
import { opens } from '../../model/queries/openings';
import { nextMention } from '../../model/queries/variables';
import { headOf, subAround, upTo } from '../../syntax/position';
import { replace } from '../editing/edits';
import { fixOf, manually } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const shadowedHandle: Rule = {
  id: 'shadowed-handle',
  level: 'warning',
  summary: '`open my $fh` in an inner block hides the handle that is used after it.',
  why: '`my` makes a new variable, which ends with its block and closes the file. The code after the block still has the outer one.',
  silentOn: 'An inner handle that is used in its block, or that only tries whether a path can be opened.',
  bad: 'my $out;\nif ($path) {\n    open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\n}\nprint {$out} "done\\n";',
  good: 'my $out = \\*STDOUT;\nif ($path) {\n    open my $file, \'>\', $path or die "Cannot write \'$path\': $!";\n    $out = $file;\n}\nprint {$out} "done\\n";',
  fix: "Removes the `my`. It is left to the light bulb, since an open that is there only to create the file would then take the outer handle's place.",
  change: 'the outer handle is opened',
  *check(model) {
    for (const call of opens(model, 'open', 'sysopen', 'opendir')) {
      const { node, handle, opening } = call;
      const { symbol: inner, node: declaration } = handle ?? {};
      if (declaration?.kind !== 'declaration' || !inner?.scope || inner.references.length > 1 || inner.hasHiddenUses)
        continue;
      const { end } = inner.scope;
      const outer = model.names.visible(inner.name, declaration.start - 1);
      const next = outer && nextMention(outer, end);
      const use = next && subAround(next) === subAround(node) ? callsByHandle(model).get(next) : undefined;
      // A handle that is still open and in use is meant to go on.
      if (
        !use ||
        use.opening ||
        (isSurelyOpen(use) && use.handle?.state?.wasWritten === undefined && use.access === 'read')
      )
        continue;
      // An open that could not serve that use, or whose failure is a mere answer, only tries the path.
      const couldServe =
        !use.access || !opening.mode || (use.access === 'read' ? opening.mode.reads : opening.mode.writes);
      const { fate, onFailure } = model.outcomeOf(call);
      if (!couldServe || (isSurelyOpen(use) && fate !== 'dropped' && !onFailure)) continue;
      yield {
        at: upTo(node, declaration),
        message: `This opens a new ${brief(inner.name)} that ends with its block, and the code after it still uses the outer one. Leave out the "my".`,
        cause: { at: headOf(use.node), message: 'This uses the outer one.' },
        awaitsMore: true,
        fix: () =>
          manually(
            fixOf('Open the outer handle', replace(declaration, inner.name)),
            'The open may be there only to create the file.',
          ),
      };
    }
  },
};
