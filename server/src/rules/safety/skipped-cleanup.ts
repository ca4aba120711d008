import { Model } from '../../model/model';
import { removes, sketchOf, type IoCall } from '../../model/queries/calls';
import { lastName } from '../../model/queries/dataFiles';
import { othersOnPath } from '../../model/queries/existence';
import { precedes, stopOf } from '../../model/queries/order';
import { complaintIn } from '../../model/queries/outcome';
import { commands } from '../../model/queries/unseenCode';
import { inTemporaryFolder } from '../../model/queries/values';
import { MAX_STARTS, leadingTo, runsAtEnd, waysOutPast } from '../../model/queries/waysOut';
import { soundsLike } from '../../reference/guesses';
import { headOf, isCallOf, isFatal, neighbour, statementOf, subAround } from '../../syntax/position';
import { hasCode, namesAny } from '../../syntax/shape';
import { variablesIn } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { firstTime, type Rule } from '../rule';

export const skippedCleanup: Rule = {
  id: 'skipped-cleanup',
  level: 'warning',
  summary: 'One way out leaves a lock file or a temporary file that the others remove.',
  why: 'A lock or pid file that stays keeps the next run from starting, and temporary files pile up. A `die` counts only where other failures do remove the file.',
  silentOn:
    'A removal in `END`, a destructor or a closure; a name that is returned, or that a message tells; a file that is only there for `flock`; a program that forks; a way out after the file could not be made.',
  cannotSee: 'A file whose name does not show what it is for; one that a command or another sub makes; a signal.',
  bad: 'open my $lock, \'>\', \'run.lock\' or die "Cannot lock: $!";\nexit unless @ARGV;\nprint "$_\\n" for @ARGV;\nunlink \'run.lock\' or die "Cannot unlock: $!";',
  good: "open my $lock, '>', 'run.lock' or die \"Cannot lock: $!\";\nEND { unlink 'run.lock' if $lock }\nexit unless @ARGV;\nprint \"$_\\n\" for @ARGV;",
  *check(model) {
    const isNew = firstTime();
    const makers = model.calls.filter(
      (call) => (call.opening?.mode?.creates ?? call.name === 'mkdir') && purposeOf(model, call) && !isLocked(call),
    );
    for (const made of makers.slice(0, MAX_STARTS)) {
      const removals = othersOnPath(model, made).filter((it) => removes(it) || it.inner.some(removes));
      const last = removals.findLast((it) => it.sub === made.sub && precedes(model, made.node, it.node));
      if (
        !last ||
        runsAtEnd(
          model,
          removals.filter(({ sub }) => sub !== made.sub || !sub),
        ) ||
        mayFork(model, made)
      )
        continue;
      const undoing = leadingTo(model, removals, made);
      const removesOnFailure = undoing.some((it) => endsInDie(model, it));
      const { exits, isEverUndone } = waysOutPast(model, made, undoing);
      for (const exit of isEverUndone ? exits : []) {
        const isDue = stopOf(model, exit) !== 'dies' || (removesOnFailure && isFatal(exit));
        if (!isDue || exit.start > last.node.start || tellsOf(made, exit) || !isNew(exit)) continue;
        const kind = made.opening ? 'file' : 'folder';
        const left =
          purposeOf(model, made) === 'lock'
            ? `lock ${kind} behind, where the next run finds it`
            : `temporary ${kind} behind`;
        yield {
          at: headOf(exit),
          message: `This leaves the ${left}. Remove it first${made.sub ? '' : ', or in an END block'}.`,
          cause: { at: headOf(last.node), message: 'Another way out removes it here.' },
        };
      }
    }
  },
};

function purposeOf(model: Model, { paths: [path] }: IoCall): 'lock' | 'temporary' | undefined {
  if (!path) return undefined;
  const sounds = (what: 'lockFile' | 'temporaryFile'): boolean =>
    soundsLike(lastName(sketchOf(path.value)), what) ||
    namesAny(path.node, (name) => soundsLike(name, what) && !/dir/i.test(name));
  return sounds('lockFile')
    ? 'lock'
    : sounds('temporaryFile') || path.value.get(inTemporaryFolder)
      ? 'temporary'
      : undefined;
}

/** The lock of `flock` goes with the process, so its file keeps no later run out. */
const isLocked = ({ opening }: IoCall): boolean => opening?.uses.some(({ name }) => name === 'flock') === true;

/** A parent or a child rightly leaves the file to the other. */
const mayFork = (model: Model, { sub }: IoCall): boolean =>
  commands(model).some((it) => isCallOf(it, 'fork') && subAround(it) === sub);

const endsInDie = (model: Model, removal: Node): boolean => isFatal(complaintIn(neighbour(statementOf(removal), 1)));

/** Whether the way out gives the name to the caller, or to the user. */
function tellsOf({ paths: [path] }: IoCall, exit: Node): boolean {
  const statement = statementOf(exit);
  const said = [exit, ...(statement.parent.parent?.kind === 'branch' ? statement.parent.statements : [])];
  const [name] = path ? variablesIn(path.node).slice(-1) : [];
  return name !== undefined && said.some((it) => hasCode(it, name));
}
