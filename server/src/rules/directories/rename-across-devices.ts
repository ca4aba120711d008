import { sketchOf } from '../../model/queries/calls';
import { inTemporaryFolder, isFromCommandLine, piecesOf, type Value } from '../../model/queries/values';
import { headOf } from '../../syntax/surroundings';
import { fixOf, replace } from '../editing/edits';
import { addImports } from '../editing/imports';
import type { Rule } from '../rule';

export const renameAcrossDevices: Rule = {
  id: 'rename-across-devices',
  level: 'warning',
  summary: "A file in the system's temporary folder is renamed to somewhere else.",
  why: '`rename` cannot move a file to another file system, and the temporary folder often is one. The script then works on one machine and fails on the next.',
  silentOn: 'A temporary file with a `DIR` or a template; a target in the same folder; a fallback to `move` or `copy`.',
  bad: 'use File::Temp qw(tempfile);\nmy ($fh, $scratch) = tempfile();\nrename $scratch, $path or die "Cannot replace \'$path\': $!";',
  good: 'use File::Basename qw(dirname);\nuse File::Temp qw(tempfile);\nmy ($fh, $scratch) = tempfile(DIR => dirname($path));\nrename $scratch, $path or die "Cannot replace \'$path\': $!";',
  fix: 'Unsafe, since across file systems the file is then copied, and no longer replaced in one step: uses `move`.',
  change: 'copies across file systems',
  *check(model) {
    for (const call of model.callsTo('rename')) {
      const { node, paths } = call;
      const [from, to] = paths.map(({ value }) => value);
      if (!from || !to || !isTemporary(from) || isTemporary(to) || node.kind !== 'call') continue;
      // Of a target that is not known, a fixed name in /tmp suggests that it lies there too.
      const [start] = piecesOf(to);
      if (!from.get(inTemporaryFolder) && start?.text === undefined && !start?.get(isFromCommandLine)) continue;
      const fallback = model.outcomeOf(call).onFailure;
      if (
        fallback &&
        /\b(?:move|copy|mv|cp|EXDEV)\b(?! ['"$])/.test(
          model.source(fallback).replace(/\b(?:die|warn|croak|print)\b.*/g, ''),
        )
      )
        continue;
      yield {
        at: headOf(node),
        message:
          'rename fails with "Invalid cross-device link" where the temporary folder is a file system of its own. Make the file beside its target, or use move from File::Copy.',
        fix: () =>
          node.prefix === ''
            ? fixOf('Use move', addImports(model, node.start, 'move'), replace(headOf(node), 'move'))
            : undefined,
      };
    }
  },
};

const isTemporary = (path: Value): boolean =>
  path.get(inTemporaryFolder) !== undefined || /^(?:\/var)?\/tmp\//.test(sketchOf(path));
