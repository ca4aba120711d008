import type { Model } from '../../model/model';
import { findVariable, isUnchecked } from '../../model/failure';
import { openedAs, type IoCall } from '../../model/ioCall';
import { headOf, neighbour, statementOf } from '../../model/surroundings';
import { fixOf } from '../editing/edits';
import { cannot, dieWord, namePath, orDie } from '../editing/orDie';
import { ERRNO } from '../editing/strings';
import type { Rule } from '../rule';

export const uncheckedClose: Rule = {
  id: 'unchecked-close',
  level: 'hint',
  summary: 'The result of closing a written file or a pipe is dropped.',
  why: '`print` only fills a buffer, so a full disk often shows first at `close`. On a pipe, `close` is the only place that tells whether the command succeeded.',
  silentOn: 'Handles that are only read, in memory or unknown; `autodie`; a pipe whose `$?` is read next.',
  bad: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "42\\n";\nclose $out;',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "42\\n";\nclose $out or die "Cannot close \'$path\': $!";',
  fix: 'Unsafe, since the script now stops where it carried on: adds `or die`, with `$?` for a pipe.',
  policies: ['InputOutput::RequireCheckedClose', 'InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    for (const call of model.callsTo('close')) {
      const state = call.handle?.state;
      const opening = openedAs(
        call,
        ({ kind, mode }) =>
          kind === 'pipe' || (kind === 'file' && mode?.writes && (!mode.reads || state?.mayBeWritten)),
      );
      if (!opening || state?.closedBy || !isUnchecked(model, call)) continue;
      const isPipe = opening.kind === 'pipe';
      if (isPipe && readsStatus(model, call)) continue;
      yield {
        at: headOf(call.node),
        message: isPipe
          ? 'Only this close tells whether the command succeeded. Check it, and look at $?.'
          : 'A failed write, as on a full disk, may show only at this close. Check it with "or die".',
        cause: { at: headOf(opening.node), message: 'Opened here.' },
        fix: () => {
          const path = namePath(model, model.callAt(opening.node), call.node, isPipe ? 'the command' : 'the file');
          const message = isPipe
            ? cannot(model, ['finish ', ...path], ['status ', { code: '$?' }, ' ', ERRNO])
            : cannot(model, ['close ', ...path]);
          return fixOf(`Add "or ${dieWord(model, call.node)}"`, orDie(model, call, message));
        },
      };
    }
  },
};

function readsStatus(model: Model, { node }: IoCall): boolean {
  const following = [1, 2, 3].flatMap((steps) => neighbour(statementOf(node), steps) ?? []);
  return following.some((statement) => findVariable(model, statement, '$?'));
}
