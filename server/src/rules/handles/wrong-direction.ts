import type { Model } from '../../model/model';
import { openedAs } from '../../model/queries/calls';
import { opens } from '../../model/queries/openings';
import { mayDifferSince } from '../../model/queries/reopening';
import { headOf } from '../../syntax/position';
import { firstTime, type Report, type Rule } from '../rule';

export const wrongDirection: Rule = {
  id: 'wrong-direction',
  level: 'error',
  summary: 'A handle that was opened for reading is written to, or the reverse.',
  why: 'The call fails, and without `use warnings` nothing says so. The output is lost, or the file seems empty. It is a warning for a standard handle that is opened the wrong way, and where a method holds or uses the handle, since a subclass may do that in another way.',
  silentOn:
    'A handle that is opened the right way on some path, or that other code may have reopened; a standard handle opened on `/dev/null`.',
  bad: 'open my $fh, \'<\', $path or die "Cannot open \'$path\': $!";\nprint {$fh} "done\\n";',
  good: 'open my $fh, \'>>\', $path or die "Cannot open \'$path\': $!";\nprint {$fh} "done\\n";',
  *check(model) {
    const isNew = firstTime();
    yield* standardHandles(model, isNew);
    for (const call of model.effects) {
      const { access, name, handle } = call;
      if (!access || handle?.state?.closedBy) continue;
      // The system calls go by the descriptor, which a duplicate shares with its source.
      const opening = openedAs(
        call,
        ({ mode, kind }) =>
          mode && !(access === 'read' ? mode.reads : mode.writes) && !(kind === 'duplicate' && /^sys|::/.test(name)),
      );
      if (!opening || mayDifferSince(model, opening.node, call) || !isNew(opening)) continue;
      yield {
        at: headOf(call.node),
        // A subclass, or whoever made the object, may put another handle there.
        level: handle?.state?.isFromObject ? 'warning' : undefined,
        message:
          access === 'read'
            ? `This handle is open only for writing, so the read gives nothing. Open it with ${opening.mode?.startsAt === 'end' ? '"+>>", and seek before the read' : '"<" or "+<"'}.`
            : 'This handle is open only for reading, so nothing is written. Open it with ">", ">>" or "+<".',
        cause: {
          at: headOf(opening.node),
          external: opening.place,
          step: 'open',
          message: `Opened for ${opening.mode?.purpose ?? ''} here.`,
        },
      };
    }
  },
};

function* standardHandles(model: Model, isNew: (key: unknown) => boolean): Iterable<Report> {
  for (const { node, handle, opening } of opens(model, 'open')) {
    const name = /^\*STD(IN|OUT|ERR)$/.exec(handle?.symbol?.name ?? '')?.[1];
    const { mode, kind, target } = opening;
    if (!name || !mode || (name === 'IN' ? mode.reads : mode.writes)) continue;
    // Old daemons do this to lose their output, and it does lose it. A duplicate still has the source's descriptor.
    if (kind === 'duplicate' || target?.text === '/dev/null' || !isNew(opening)) continue;
    yield {
      at: headOf(node),
      level: 'warning',
      message:
        name === 'IN'
          ? 'This opens STDIN for writing, so nothing can be read from it. Open it with "<".'
          : `This opens STD${name} for reading, so all that is printed to it is lost. Open it with ">" or ">>".`,
    };
  }
}
