import { Model } from '../../model/model';
import { callSites } from '../../model/queries/callers';
import type { IoCall } from '../../model/queries/calls';
import { complaintAbout } from '../../model/queries/failure';
import { callsByHandle } from '../../model/queries/handles';
import { guardsOf, runsBefore } from '../../model/queries/order';
import { mayDifferSince } from '../../model/queries/reopening';
import { Reach, namedSubAround } from '../../model/queries/search';
import { unseenCode } from '../../model/queries/unseenCode';
import { headOf, isFatal, loopAround } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import { firstTime, type Report, type Rule } from '../rule';

const NEEDS_OPEN_HANDLE = /^(?:seek|sysseek|flock|binmode|truncate|readdir|rewinddir|seekdir|telldir)$/;

export const useAfterClose: Rule = {
  id: 'use-after-close',
  level: 'error',
  summary: 'A handle is used after it was closed.',
  why: 'The call fails, and without `use warnings` nothing says so. Output is lost, and reads give nothing. It is a warning where a method holds, closes or uses the handle, since a subclass may do that in another way. So it is where a loop closes it in its first round, and for a plain `print` after the selected handle is closed.',
  silentOn:
    'A handle that is still open on some path, as after an `eval` that may die before its `close`, or that may have been opened again by its name or glob; code that a `goto` leads to; a second `close`; `eof`, `tell` and `fileno`, which can ask whether it is open; `ARGV`, which opens the next file.',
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
    for (const close of model.callsTo('close')) yield* closedByEarlierCall(model, close);
    for (const { selected, node } of model.calls) {
      const close = model.callAt(selected?.state?.closedBy);
      if (close && !mayDifferSince(model, close.node, close) && isNew(close.node))
        yield {
          at: headOf(node),
          level: 'warning',
          message: 'The selected handle is closed by now, so this output is lost. Select STDOUT again first.',
          cause: { at: headOf(close.node), step: 'close', message: 'Closed here.' },
        };
    }
    for (const call of model.effects) {
      const close = closeOfRoundBefore(model, call);
      if (close && isNew(close))
        yield {
          at: headOf(call.node),
          level: 'warning',
          message:
            'From the second round of the loop on, this handle is closed, so the call fails. Close it after the loop, and open other files under another name.',
          cause: { at: headOf(close), step: 'close', message: 'Closed here, in the first round.' },
        };
    }
  },
};

function closeOfRoundBefore(model: Model, call: IoCall): Node | undefined {
  const close = call.access ? call.handle?.state?.closedInRoundBefore : undefined;
  const loop = close && loopAround(close);
  if (!close || !loop || !contains(loop, call.node)) return undefined;
  // A condition of its own may keep it to the first round.
  return runsBefore(model, call.node, close) && !mayDifferSince(model, close, call) ? close : undefined;
}

/** A sub that uses and closes a handle which it does not open works only once. */
function* closedByEarlierCall(model: Model, close: IoCall): Iterable<Report> {
  const { sub, handle, node } = close;
  const sites = (sub && callSites(model).get(sub)) ?? [];
  const symbol = handle?.symbol;
  if (
    !sub?.body ||
    sites.length < 2 ||
    !symbol?.isShared ||
    symbol.hasHiddenUses ||
    handle?.state?.openings.some((it) => contains(sub, it.node))
  )
    return;
  const calls = symbol.references.map((it) =>
    callsByHandle(model).get(it.parent?.kind === 'declaration' ? it.parent : it),
  );
  const needsIt = (it: IoCall | undefined): boolean =>
    it?.sub === sub &&
    (it.access !== undefined || isFatal(complaintAbout(model, it))) &&
    guardsOf(model, it.node).length === 0;
  if (calls.includes(undefined) || !calls.some(needsIt) || !runsBefore(model, node, sub.body, true)) return;
  const opens = new Reach(
    model,
    calls.flatMap((it) => (it?.opening ? it.node : [])),
  );
  if (opens.isInside(sub.body)) return;
  for (const [i, second] of sites.entries()) {
    const first = sites[i - 1];
    const between = first && { start: first.end, end: second.end };
    const around = namedSubAround(second);
    if (
      !between ||
      !runsBefore(model, first, second) ||
      opens.isFrom(around, between) ||
      unseenCode(model).any.isFrom(around, between)
    )
      continue;
    yield {
      at: headOf(second),
      level: 'warning',
      message: 'This sub needs a handle that it closed in its last call. Open it again first.',
      cause: { at: headOf(first), message: 'This call has closed it.' },
    };
    return;
  }
}
