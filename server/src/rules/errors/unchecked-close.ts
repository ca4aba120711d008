import type { Model } from '../../model/model';
import { openedAs, type IoCall } from '../../model/queries/calls';
import { findVariable, isUnchecked } from '../../model/queries/failure';
import { opens } from '../../model/queries/openings';
import { perSymbol } from '../../model/queries/variables';
import { headOf, neighbour, statementOf } from '../../syntax/position';
import { cannotClose } from '../editing/complaints';
import { addCheck, checkAdvice } from '../editing/orDie';
import { withheld } from '../editing/repairs';
import type { Report, Rule } from '../rule';

export const uncheckedClose: Rule = {
  id: 'unchecked-close',
  level: 'hint',
  summary: 'The result of closing a written file or a pipe is dropped.',
  why: '`print` only fills a buffer, so a full disk often shows first at `close`. On a pipe, `close` is the only place that tells whether the command succeeded, so a pipe that is never closed counts too.',
  silentOn: 'Handles that are only read, in memory or unknown; `autodie`; a pipe whose `$?` is read next.',
  bad: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "42\\n";\nclose $out;',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "42\\n";\nclose $out or die "Cannot close \'$path\': $!";',
  fix: 'Unsafe, since the script now stops where it carried on: adds a check that fails as the checks near it do, or by the sub that `failWith` names, with the exit status for a pipe. It is left to the light bulb in cleanup, where the handle may be closed already or its open may have failed, and for a pipe unless it is read to its end and its program, like `gzip` and unlike `grep`, is known to exit with 0 in a good run.',
  change: 'stops on failure',
  policies: ['InputOutput::RequireCheckedClose', 'InputOutput::RequireCheckedSyscalls'],
  *check(model) {
    yield* unclosedPipes(model);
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
          : `A failed write, as on a full disk, may show only at this close. ${checkAdvice(model, call)}`,
        cause: { at: headOf(opening.node), external: opening.place, step: 'open', message: 'Opened here.' },
        awaitsMore: isPipe || model.outcomeOf(call).fate === 'unread',
        fix: () => addCheck(model, call, { message: cannotClose(model, opening, call.node) }),
      };
    }
  },
};

function readsStatus(model: Model, { node }: IoCall): boolean {
  const following = [1, 2, 3].flatMap((steps) => neighbour(statementOf(node), steps) ?? []);
  return following.some((statement) => findVariable(model, statement, '$?'));
}

const isEverClosed = perSymbol(({ references }) =>
  references.some(({ parent }) => parent && 'name' in parent && parent.name?.includes('close')),
);

function* unclosedPipes(model: Model): Iterable<Report> {
  for (const { node, opening, handle } of opens(model, 'open')) {
    const { kind, uses, hasUnseenUses } = opening;
    if (
      kind !== 'pipe' ||
      hasUnseenUses ||
      !handle?.symbol ||
      handle.symbol.name.startsWith('*STD') ||
      !uses.some(({ access }) => access)
    )
      continue;
    if (isEverClosed(handle.symbol)) continue;
    yield {
      at: headOf(node),
      message: 'This pipe is never closed, so a command that fails goes unnoticed. Close it, and check that.',
      fix: () => withheld('Only you can tell where the pipe is done with, and which exit status is a failure.'),
      awaitsMore: true,
    };
  }
}
