import type { Model } from '../../model/model';
import { does, type IoCall, type PathUse } from '../../model/queries/calls';
import { constantPaths } from '../../model/queries/dataFiles';
import { precedes, searchableCallsIn } from '../../model/queries/order';
import { perlVersionOf } from '../../model/queries/platform';
import { namedSubAround } from '../../model/queries/search';
import { unseenCode } from '../../model/queries/unseenCode';
import { directory, piecesOf, type Value } from '../../model/queries/values';
import { SYSTEM_FOLDERS } from '../../reference/commands';
import { soundsLike } from '../../reference/guesses';
import { ADVISED } from '../../reference/modules';
import { SINCE } from '../../reference/perlVersions';
import { headOf, isWholeStatement, statementOf, upTo } from '../../syntax/position';
import type { Call, Node } from '../../syntax/tree';
import { contains, findInside } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { addImports } from '../editing/imports';
import { fixOf, manually, NO_FIT, withheld } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

export const unlinkDirectory: Rule = {
  id: 'unlink-directory',
  level: 'warning',
  summary: '`unlink` is given a directory.',
  why: '`unlink` removes only files. On a directory it returns 0, warns of nothing, and leaves it there. A path counts as one once it is made, listed, entered or tested as one, has had a path below it, comes from `dirname` or `tempdir`, or is a folder of the project or of the system, such as `/tmp`.',
  silentOn:
    'A name that only sounds like a directory; a path under a true `-l`, since `unlink` does remove a link; one that was only entered or had a path below it, in a file that deals with links; `unlink $path or rmdir $path`.',
  bad: 'if (-d $path) {\n    unlink $path or die "Cannot remove \'$path\': $!";\n}',
  good: 'if (-d $path) {\n    rmdir $path or die "Cannot remove \'$path\': $!";\n}',
  fix: 'Unsafe, since the directory now goes: uses `rmdir`, where the script has just made the directory and put nothing in it. Otherwise that is left to the light bulb, which also offers `remove_tree`, which removes the contents too.',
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
          (name === 'unlink' || it.onlyUse?.name === 'unlink') &&
          !it.file.isLink &&
          (proofOf(it) ?? endingOf(it.value) ?? isFolder(model, it)),
      );
      const fallback = path && model.outcomeOf(call).onFailure;
      if (
        !path ||
        (node.kind !== 'call' && node.kind !== 'method') ||
        (fallback &&
          findInside(
            fallback,
            (it) => (it.kind === 'call' || it.kind === 'method') && soundsLike(it.name, 'removingFolder'),
          ))
      )
        continue;
      const proof = proofOf(path);
      const canFix =
        node.kind === 'call' && name === 'unlink' && call.args.length === 1 && !endingOf(path.value)?.endsWith('.');
      yield {
        at: upTo(node, path.node),
        message: `${name === '&' ? 'This sub calls unlink, which' : 'unlink'} cannot remove a directory. Use rmdir for an empty one, or remove_tree from File::Path.`,
        cause: proof && { at: headOf(proof), step: 'directory', message: 'This shows that it is a directory.' },
        fix: () =>
          canFix
            ? manually(useRmdir(model, call, node, path), !isStillEmpty(model, call, proof) && MAY_HAVE_CONTENTS)
            : withheld(
                name === '&'
                  ? 'The unlink is in a sub, which other callers may give a file.'
                  : 'The call has other paths too, or names a directory that rmdir refuses.',
              ),
        alternative: () => (canFix && path.node !== node && node.prefix === '' ? removeTree(model, node) : undefined),
      };
    }
  },
};

/** The `/`, `.` or `..` at the end of a path that only a directory can have. */
function endingOf(path: Value): string | undefined {
  const pieces = piecesOf(path);
  return (pieces.length === 1 ? /(?:^\.\.?|\/\.{0,2})$/ : /\/\.{0,2}$/).exec(pieces.at(-1)?.text ?? '')?.[0];
}

const MAY_HAVE_CONTENTS =
  'rmdir fails unless the directory is empty, and only you can tell whether its contents should go.';

/** Whether the script has made the directory, and has run nothing since that could put a file in it. */
function isStillEmpty(model: Model, { node, sub }: IoCall, proof: Node | undefined): boolean {
  const made = model.callAt(proof);
  if (!made || made.sub !== sub || !does(made, 'makeDirectory', 'makeTemporary') || !precedes(model, made.node, node))
    return false;
  const since = { start: statementOf(made.node).end, end: node.start };
  const mayFill = (call: IoCall): boolean => !/^(?:-.|print|say|die|stat|chmod)$/.test(call.name);
  return (
    searchableCallsIn(model, since)?.some(mayFill) === false &&
    !model.names.namedTerms.some(
      (term) => contains(since, term) && (term.kind === 'call' || model.names.subCalledBy(term)),
    ) &&
    !unseenCode(model).any.isFrom(namedSubAround(node), since)
  );
}

function removeTree(model: Model, node: Call): Repair {
  const name = perlVersionOf(model) < SINCE.removeTree ? ADVISED.removeTreeInOldPerl : ADVISED.removeTree;
  return fixOf(
    `Use ${name}, which removes the contents too`,
    addImports(model, node.start, name),
    replace(headOf(node), name),
  );
}

function useRmdir(model: Model, { args }: IoCall, node: Call, path: PathUse): Repair {
  if (!args[0]?.value.isList)
    return fixOf('Use rmdir', replace({ start: node.nameEnd - 'unlink'.length, end: node.nameEnd }, 'rmdir'));
  return isWholeStatement(node) ? fixOf('Use rmdir', replace(node, `rmdir for ${model.source(path.node)}`)) : NO_FIT;
}

function isFolder(model: Model, use: PathUse): boolean {
  const { files } = model.projectContext;
  const path = files.size > 0 ? constantPaths(model).find((it) => it.use === use)?.path : undefined;
  return SYSTEM_FOLDERS.has(use.value.text ?? '') || (path !== undefined && files.get(path)?.kind === 'folder');
}
