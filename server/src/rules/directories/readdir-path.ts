import type { Model } from '../../model/model';
import { hasModeInPath, type IoCall, type PathUse } from '../../model/queries/calls';
import { writtenPath } from '../../model/queries/openings';
import { isWorkingDirectory, listedName, piecesOf } from '../../model/queries/values';
import { soundsLike } from '../../reference/guesses';
import { headOf, upTo } from '../../syntax/position';
import { templateOf } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { canRepeat } from '../editing/complaints';
import { insert, replace } from '../editing/edits';
import { NO_FIT, fixOf, withheld } from '../editing/repairs';
import { quote } from '../editing/strings';
import { brief, firstTime, type Repair, type Report, type Rule } from '../rule';

export const readdirPath: Rule = {
  id: 'readdir-path',
  level: 'warning',
  summary: 'A name from `readdir` is used as a path without its directory.',
  why: '`readdir` gives bare names, and `opendir` does not change the working directory. The name is looked up in the wrong place, where it is missing or is another file. The same goes for a name that follows its directory with no slash between.',
  silentOn:
    'A listing of the working directory, or of a directory that is not known; a file that calls `chdir` or File::Find; a name that is also created in the working directory.',
  bad: 'opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\nmy @files = grep { -f } readdir $dh;',
  good: 'opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\nmy @files = grep { -f "$dir/$_" } readdir $dh;',
  fix: 'Unsafe: puts the directory before the name.',
  change: 'looks in the listed directory',
  *check(model) {
    if (model.callsWhere(({ gives }) => gives === 'entry' || gives === 'names').length === 0) return;
    const movers = model.callsThat('enter', 'walk');
    if (
      model.names.modules.has('File::chdir') ||
      model.names.namedTerms.some(({ name }) => soundsLike(name, 'changingFolder'))
    )
      return;
    yield* lostSlashes(model);
    const bare = model.calls.flatMap((call) =>
      call.paths.flatMap((path) => {
        const entry = path.value.get(listedName);
        return entry?.directory && !entry.hasDirectoryBefore && !isWorkingDirectory(entry.directory)
          ? [{ call, path, read: entry.read }]
          : [];
      }),
    );
    const isNew = firstTime();
    for (const { path, read } of bare) if (path.isTarget) isNew(read);
    for (const { call, path, read } of bare) {
      if (movers.some((mover) => mover.name === 'chdir' || call.sub) || !isNew(read)) continue;
      yield {
        at: upTo(call.node, path.node),
        message: `${model.callAt(read)?.row.gives === 'names' ? 'The listing' : 'readdir'} gives the name without its directory, so this looks in the working directory. Put the directory before it.`,
        cause: { at: headOf(read), step: 'read', message: 'The bare name comes from here.' },
        fix: () => addDirectory(model, call, path, read),
      };
    }
  },
};

/** A name that follows its directory with nothing in between. */
function* lostSlashes(model: Model): Iterable<Report> {
  const isNew = firstTime();
  for (const call of model.calls) {
    for (const { node, value } of call.paths) {
      const entry = value.get(listedName);
      const directory = entry?.directory?.text ?? '';
      const [before, name] = piecesOf(value);
      const isGlued = before?.text === directory && name?.key === entry?.key && /\w$/.test(directory);
      if (entry && isGlued && isNew(entry.read))
        yield {
          at: upTo(call.node, node),
          message: `There is no slash between "${brief(directory)}" and the name, so this looks beside that directory. Put one in.`,
          cause: { at: headOf(entry.read), step: 'read', message: 'The bare name comes from here.' },
          fix: () => withheld('The call has never reached these files, so see what it would do to them.'),
        };
    }
  }
}

function addDirectory(model: Model, call: IoCall, { node, value }: PathUse, read: Node): Repair {
  const open = model.openerOf(model.callAt(read)?.handle?.state?.openings[0]);
  const directory = open && writtenPath(open);
  if (!directory || !canRepeat(model, directory, open.node, call.node))
    return withheld('The directory that was listed cannot be written again here.');
  if (value.isList || hasModeInPath(call)) return NO_FIT;
  const isImplied = node === call.node;
  const path = quote(model, [...directory, '/', ...(isImplied ? [{ code: '$_' }] : templateOf(node))]);
  if (path === undefined || (isImplied && node.kind === 'call' && node.hasParens)) return NO_FIT;
  return fixOf('Put the directory before the name', isImplied ? insert(node.end, ` ${path}`) : replace(node, path));
}
