import type { Model } from '../../model/model';
import { openedAs, type IoCall, type Opening } from '../../model/queries/calls';
import { writtenPath } from '../../model/queries/openings';
import { headOf } from '../../syntax/position';
import { insert, replace, replaceTerm } from '../editing/edits';
import { fixOf, NO_FIT, withheld } from '../editing/repairs';
import { expressionFor } from '../editing/strings';
import type { Repair, Rule } from '../rule';

const FOR_DIRECTORIES = new Map([
  ['close', 'closedir'],
  ['readline', 'readdir'],
]);
const FOR_FILES = new Map([...FOR_DIRECTORIES].map(([file, directory]) => [directory, file]));

export const handleKind: Rule = {
  id: 'handle-kind',
  level: 'warning',
  summary: 'A file function is used on a directory handle, or the reverse.',
  why: 'The two kinds of handle have separate functions. With the wrong one the call fails: `close` leaves a directory open, and `<$dh>` reads nothing.',
  bad: 'opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\nclose $dh;',
  good: 'opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\nclosedir $dh;',
  fix: 'Unsafe: calls the matching function, or `opendir` for a handle that is only listed. There is none for a `close` that other uses follow.',
  change: 'the call now takes effect',
  *check(model) {
    for (const call of model.callsTo(...FOR_DIRECTORIES.keys(), ...FOR_FILES.keys(), 'rewinddir')) {
      const wantsFile = FOR_DIRECTORIES.has(call.name);
      const opening = openedAs(call, ({ kind }) => kind !== 'unknown' && (kind === 'directory') === wantsFile);
      if (!opening) continue;
      const open = model.openerOf(opening);
      const isOpenWrong = !wantsFile && open !== undefined && isOnlyListed(opening);
      const right = isOpenWrong ? undefined : (wantsFile ? FOR_DIRECTORIES : FOR_FILES).get(call.name);
      yield {
        at: headOf(call.node),
        message: `This is a ${wantsFile ? 'directory' : 'file'} handle, so ${call.name} fails on it. ${isOpenWrong ? 'Open it with opendir' : `Use ${right ?? 'seek'}`}.`,
        cause: { at: headOf(opening.node), external: opening.place, step: 'open', message: 'Opened here.' },
        fix: () => (isOpenWrong ? useOpendir(model, open) : callInstead(model, call, opening, right)),
      };
    }
  },
};

function isOnlyListed({ kind, uses }: Opening): boolean {
  return kind === 'file' && uses.some(({ name }) => name === 'readdir') && !uses.some(({ access }) => access);
}

function useOpendir(model: Model, open: IoCall): Repair {
  const { node, args, name } = open;
  const [handle] = args;
  const path = expressionFor(model, writtenPath(open) ?? []);
  const last = args.at(-1)?.node;
  if (name !== 'open' || node.kind !== 'call' || !handle || !last || args.length < 2 || !path) return NO_FIT;
  if (open.opening?.mode?.writes) return withheld('The open is for writing, so it may not be meant for a directory.');
  return fixOf(
    'Use opendir',
    insert(node.nameEnd, 'dir'),
    replace({ start: handle.node.end, end: last.end }, `, ${path}`),
  );
}

function callInstead(model: Model, call: IoCall, opening: Opening, right: string | undefined): Repair {
  const { node, name } = call;
  // A close that failed has left the handle open for what follows.
  const isUsedLater = opening.uses.slice(opening.uses.indexOf(call) + 1).some((it) => !it.name.startsWith('close'));
  if (!right) return NO_FIT;
  if (name.startsWith('close') && isUsedLater)
    return withheld('The handle is used again, which works only because this close fails.');
  if (node.kind === 'call')
    return fixOf(`Use ${right}`, replace({ start: node.nameEnd - name.length, end: node.nameEnd }, right));
  if (node.kind !== 'readline' || !node.handle) return NO_FIT;
  return fixOf(`Use ${right}`, replaceTerm(model, node, `${right}(${model.source(node.handle)})`));
}
