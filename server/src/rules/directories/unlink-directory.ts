import type { Model } from '../../model/model';
import type { IoCall, PathUse } from '../../model/queries/calls';
import { directory, piecesOf, type Value } from '../../model/queries/values';
import { headOf, isCallOf, isWholeStatement, upTo } from '../../syntax/surroundings';
import type { Call, Node } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import { fixOf, replace } from '../editing/edits';
import { addImports } from '../editing/imports';
import type { Fix, Rule } from '../rule';

export const unlinkDirectory: Rule = {
  id: 'unlink-directory',
  level: 'warning',
  summary: '`unlink` is given a directory.',
  why: '`unlink` removes only files. On a directory it returns 0, warns of nothing, and leaves it there. A path counts as one once it is made, listed, entered or tested as one, has had a path below it, or comes from `dirname` or `tempdir`.',
  silentOn:
    'A name that only sounds like a directory; a path under a true `-l`, since `unlink` does remove a link; one that was only entered or had a path below it, in a file that deals with links; `unlink $path or rmdir $path`.',
  bad: 'if (-d $path) {\n    unlink $path or die "Cannot remove \'$path\': $!";\n}',
  good: 'if (-d $path) {\n    rmdir $path or die "Cannot remove \'$path\': $!";\n}',
  fix: 'Unsafe, since the directory now goes: uses `rmdir`. The editor also offers `remove_tree`, which removes the contents too.',
  change: 'the directory now goes',
  *check(model) {
    // A link to a directory can be entered, and have paths below it, and `unlink` is right for it.
    const mayHaveLinks = model.callsTo('symlink', 'readlink', '-l').length > 0;
    const proofOf = ({ value, file }: PathUse): Node | undefined =>
      value.get(directory) ?? file.isDirectory ?? (mayHaveLinks ? undefined : file.isParent);
    for (const call of model.callsTo('unlink', '&')) {
      const { node, name } = call;
      const path = call.paths.find(
        (it) =>
          (name === 'unlink' || it.onlyUse === 'unlink') && !it.file.isLink && (proofOf(it) ?? endingOf(it.value)),
      );
      const fallback = path && model.outcomeOf(call).onFailure;
      if (
        !path ||
        node.kind !== 'call' ||
        (fallback && findInside(fallback, (it) => isCallOf(it, 'rmdir', 'rmtree', 'remove_tree')))
      )
        continue;
      const proof = proofOf(path);
      const canFix = name === 'unlink' && call.args.length === 1 && !endingOf(path.value)?.endsWith('.');
      yield {
        at: upTo(node, path.node),
        message: `${name === '&' ? 'This sub calls unlink, which' : 'unlink'} cannot remove a directory. Use rmdir for an empty one, or remove_tree from File::Path.`,
        cause: proof && { at: headOf(proof), step: 'directory', message: 'This shows that it is a directory.' },
        fix: () => (canFix ? useRmdir(model, call, node, path) : undefined),
        alternative: () =>
          canFix && path.node !== node && node.prefix === ''
            ? fixOf(
                'Use remove_tree, which removes the contents too',
                addImports(model, node.start, 'remove_tree'),
                replace(headOf(node), 'remove_tree'),
              )
            : undefined,
      };
    }
  },
};

/** The `/`, `.` or `..` at the end of a path that only a directory can have. */
function endingOf(path: Value): string | undefined {
  const pieces = piecesOf(path);
  return (pieces.length === 1 ? /(?:^\.\.?|\/\.{0,2})$/ : /\/\.{0,2}$/).exec(pieces.at(-1)?.text ?? '')?.[0];
}

function useRmdir(model: Model, { args }: IoCall, node: Call, path: PathUse): Fix | undefined {
  if (!args[0]?.value.isList)
    return fixOf('Use rmdir', replace({ start: node.nameEnd - 'unlink'.length, end: node.nameEnd }, 'rmdir'));
  return isWholeStatement(node) ? fixOf('Use rmdir', replace(node, `rmdir for ${model.source(path.node)}`)) : undefined;
}
