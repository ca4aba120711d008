import { mayDifferSince } from '../../model/queries/reopening';
import { headOf } from '../../syntax/position';
import { firstTime, type Rule } from '../rule';

const NEEDS_OPEN_HANDLE = /^(?:seek|sysseek|flock|binmode|truncate|readdir|rewinddir|seekdir|telldir)$/;

export const useAfterClose: Rule = {
  id: 'use-after-close',
  level: 'error',
  summary: 'A handle is used after it was closed.',
  why: 'The call fails, and without `use warnings` nothing says so. Output is lost, and reads give nothing. It is a warning where a method holds, closes or uses the handle, since a subclass may do that in another way.',
  silentOn:
    'A handle that is still open on some path, or that may have been opened again by its name or glob; code that a `goto` leads to; a second `close`; `eof`, `tell` and `fileno`, which can ask whether it is open; `ARGV`, which opens the next file.',
  bad: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nclose $out or die "Cannot close \'$path\': $!";\nprint {$out} "footer\\n";',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "footer\\n";\nclose $out or die "Cannot close \'$path\': $!";',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.effects) {
      const { handle, access, name, node } = call;
      const closedBy = handle?.state?.closedBy;
      if (!closedBy || !(access ?? NEEDS_OPEN_HANDLE.test(name)) || handle.symbol?.name === '*ARGV') continue;
      if (mayDifferSince(model, closedBy, call) || !isNew(closedBy)) continue;
      yield {
        at: headOf(node),
        level: handle.state?.isFromObject ? 'warning' : undefined,
        message: `${call.form === 'inner' ? 'The handle that this sub uses' : 'This handle'} is closed by now, so the call fails. Close it later, or open it again.`,
        cause: { at: headOf(closedBy), step: 'close', message: 'Closed here.' },
      };
    }
  },
};
