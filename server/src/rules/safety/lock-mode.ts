import { argumentFor, openingsOf, type IoCall } from '../../model/queries/calls';
import { takesLock } from '../../model/queries/openings';
import { headOf } from '../../syntax/position';
import { firstTime, type Rule } from '../rule';

export const lockMode: Rule = {
  id: 'lock-mode',
  level: 'warning',
  summary: 'A lock is not of the kind that the use of its handle needs.',
  why: 'Any number of processes can hold `LOCK_SH` at once, so it does not keep two writers apart. Where `flock` is emulated, as on NFS, `LOCK_EX` fails on a handle that is not open for writing, and `LOCK_SH` on one that is not open for reading; that is a hint.',
  silentOn: 'A handle that also gets the other kind of lock, or one that is not known.',
  bad: "use Fcntl ':flock';\nopen my $log, '>>', $path or die \"Cannot write '$path': $!\";\nflock $log, LOCK_SH or die \"Cannot lock '$path': $!\";\nprint {$log} \"done\\n\";",
  good: "use Fcntl ':flock';\nopen my $log, '>>', $path or die \"Cannot write '$path': $!\";\nflock $log, LOCK_EX or die \"Cannot lock '$path': $!\";\nprint {$log} \"done\\n\";",
  *check(model) {
    const isNew = firstTime();
    for (const call of model.effects) {
      const kind = call.name === 'flock' ? kindOf(call) : undefined;
      const [opening, other] = kind ? openingsOf(call) : [];
      if (!opening?.mode || other || opening.kind !== 'file' || !isNew(opening)) continue;
      const isOnlyKind = opening.uses.every((it) => !takesLock(it) || kindOf(it) === kind);
      const write = kind === SHARED && isOnlyKind ? opening.uses.find(({ access }) => access === 'write') : undefined;
      if (write && opening.mode.writes)
        yield {
          at: headOf(call.node),
          message: 'Other processes can hold a shared lock too, so two of them can write at once. Use LOCK_EX.',
          cause: { at: headOf(write.node), message: 'The handle is written here.' },
        };
      else if (kind === SHARED ? !opening.mode.reads : !opening.mode.writes)
        yield {
          at: headOf(call.node),
          level: 'hint',
          message: `On NFS, ${kind === SHARED ? 'a shared lock needs a handle that is open for reading' : 'an exclusive lock needs a handle that is open for writing'}, so this fails there. ${kind === SHARED ? 'Open it with "+>>"' : 'Use LOCK_SH, or open it with "+<"'}.`,
          cause: { at: headOf(opening.node), step: 'open', message: 'Opened here.' },
        };
    }
  },
};

const SHARED = 1;

/** The two low bits tell the kind. */
const kindOf = (call: IoCall): number => (argumentFor(call, 'OPERATION')?.value.number ?? 0) & 3;
