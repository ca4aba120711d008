import type { Model } from '../../model/model';
import { does, openedAs, sketchOf, type IoCall } from '../../model/queries/calls';
import { writtenMode } from '../../model/queries/openings';
import { searchableCallsIn } from '../../model/queries/order';
import { nodesOf } from '../../model/queries/search';
import { movesNoFile } from '../../reference/commands';
import { headOf } from '../../syntax/position';
import { contains } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { singleQuoted } from '../editing/strings';
import { firstTime, type Rule } from '../rule';

export const clobberedInput: Rule = {
  id: 'clobbered-input',
  level: 'error',
  summary: 'A file is emptied before it is read.',
  why: 'Opening with `>` or `+>` empties the file at once. A handle that is open on the same path then finds nothing, and the data is gone.',
  silentOn:
    'A path that was unlinked or renamed in between, or may have been by a command; a relative path after a `chdir`; a device; a handle that was read from before; a file that something else may have written since.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nopen my $out, '>', $path or die \"Cannot write '$path': $!\";\nprint {$out} uc while <$in>;",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nmy @lines = <$in>;\nopen my $out, '>', $path or die \"Cannot write '$path': $!\";\nprint {$out} map { uc } @lines;",
  fix: 'Unsafe, and for `+>` only: opens with `+<`.',
  change: 'the file is no longer emptied',
  *check(model) {
    const isNew = firstTime();
    for (const read of model.calls) {
      const state = read.access === 'read' ? read.handle?.state : undefined;
      if (!state) continue;
      const cause = { at: headOf(read.node), message: 'This read finds the file empty.' };
      const emptier = state.clobberedBy && model.callAt(state.clobberedBy);
      if (emptier && !isFilledAgain(emptier, read) && leadsToReadFile(model, read, emptier) && isNew(emptier.node)) {
        yield {
          at: headOf(emptier.node),
          message:
            'This empties a file that is still to be read. Read it first, or write to another file and rename that.',
          cause,
          fix: () => withheld('The steps have to be put in another order, which only you can choose.'),
        };
      }
      const opening = openedAs(read, ({ mode, kind }) => kind === 'file' && mode?.truncates && mode.reads);
      const open = model.openerOf(opening);
      if (!open || open.row.opens?.isTemporary || state.mayBeWritten || mayBeFilled(model, open, read)) continue;
      if (!isNew(open.node)) continue;
      const mode = writtenMode(open);
      yield {
        at: headOf(open.node),
        message: 'This empties the file, so there is nothing to read. Open it with "+<" to update it.',
        cause,
        fix: () =>
          fixOf(
            "Use the mode '+<'",
            mode
              ? replace(mode.node, singleQuoted(mode.text.replace('+>', '+<')))
              : withheld('The mode has to be written out, in an argument of its own.'),
          ),
      };
    }
  },
};

/** Whether a path still leads to the file that is being read, when it is opened the second time. */
function leadsToReadFile(model: Model, read: IoCall, { node, opening }: IoCall): boolean {
  const path = sketchOf(opening?.target);
  const start = read.handle?.state?.openings[0]?.node.end ?? node.start;
  const between = searchableCallsIn(model, { start, end: node.start });
  const mayMoveIt = (call: IoCall): boolean => {
    if (call.name === 'chdir') return !path.startsWith('/');
    return does(call, 'run') && !movesNoFile(sketchOf(call.args[0]?.value));
  };
  return !path.startsWith('/dev/') && between !== undefined && !between.some(mayMoveIt);
}

/** A program that writes through one handle, and then reads that through another, means it. */
function isFilledAgain(open: IoCall, read: IoCall): boolean {
  const isFlushed = (use: IoCall): boolean =>
    /close|flush|syswrite|select/.test(use.name) && use.node.end < read.node.start;
  return open.opening?.uses.some(isFlushed) ?? false;
}

/** Whether a command, a child or another handle may write to the file before the read. */
function mayBeFilled(model: Model, open: IoCall, read: IoCall): boolean {
  const between = { start: open.node.end, end: read.node.start };
  const calls = searchableCallsIn(model, between);
  const waits = nodesOf(model, 'call').some(
    (it) => contains(between, it) && /^(?:fork|sleep|wait|waitpid)$/.test(it.name),
  );
  return (
    open.sub !== read.sub ||
    waits ||
    !calls ||
    calls.some((it) => it.opening ?? (it.paths.some(({ isTarget }) => isTarget) || does(it, 'run'))) ||
    (open.opening?.hasUnseenUses ?? true)
  );
}
