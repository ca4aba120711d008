import { openedAs, type IoCall } from '../../model/ioCall';
import type { Model } from '../../model/model';
import { headOf } from '../../model/surroundings';
import { fixOf, replace, replaceTerm } from '../editing/edits';
import type { Fix, Rule } from '../rule';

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
  fix: 'Unsafe: calls the matching function.',
  *check(model) {
    for (const call of model.callsTo(...FOR_DIRECTORIES.keys(), ...FOR_FILES.keys(), 'rewinddir')) {
      const wantsFile = FOR_DIRECTORIES.has(call.name);
      const opening = openedAs(call, ({ kind }) => kind !== 'unknown' && (kind === 'directory') === wantsFile);
      if (!opening) continue;
      const right = (wantsFile ? FOR_DIRECTORIES : FOR_FILES).get(call.name);
      yield {
        at: headOf(call.node),
        message: `This is a ${wantsFile ? 'directory' : 'file'} handle, so ${call.name} fails on it. Use ${right ?? 'seek'}.`,
        cause: { at: headOf(opening.node), message: 'Opened here.' },
        fix: () => (right ? callInstead(model, call, right) : undefined),
      };
    }
  },
};

function callInstead(model: Model, { node, name }: IoCall, right: string): Fix | undefined {
  if (node.kind === 'call')
    return fixOf(`Use ${right}`, replace({ start: node.nameEnd - name.length, end: node.nameEnd }, right));
  if (node.kind !== 'readline' || !node.handle) return undefined;
  return fixOf(`Use ${right}`, replaceTerm(model, node, `${right}(${model.source(node.handle)})`));
}
