import { Model } from '../../model/model';
import { sketchOf, type IoCall } from '../../model/queries/calls';
import { holderOf, isClosedAt } from '../../model/queries/handles';
import { runsBefore } from '../../model/queries/order';
import { inTemporaryFolder, isFromCommandLine, piecesOf, type Value } from '../../model/queries/values';
import { nextMention } from '../../model/queries/variables';
import { soundsLike } from '../../reference/guesses';
import { ADVISED } from '../../reference/modules';
import { SINCE } from '../../reference/perlVersions';
import { headOf, loopAround, statementOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { cannot, namePath } from '../editing/complaints';
import { insertBefore, replace } from '../editing/edits';
import { checkedStatement } from '../editing/failing';
import { addImports } from '../editing/imports';
import { fixOf, fromPerl, NO_FIT, withheld, type Part } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

export const renameAcrossDevices: Rule = {
  id: 'rename-across-devices',
  level: 'warning',
  summary: "A file in the system's temporary folder is renamed to somewhere else.",
  why: '`rename` cannot move a file to another file system, and the temporary folder often is one. The script then works on one machine and fails on the next.',
  silentOn:
    'A temporary file with a `DIR`, or with a template and no `TMPDIR`; a target in the same folder; a fallback to `move` or `copy`.',
  bad: 'use File::Temp qw(tempfile);\nmy ($fh, $scratch) = tempfile();\nrename $scratch, $path or die "Cannot replace \'$path\': $!";',
  good: 'use File::Basename qw(dirname);\nuse File::Temp qw(tempfile);\nmy ($fh, $scratch) = tempfile(DIR => dirname($path));\nrename $scratch, $path or die "Cannot replace \'$path\': $!";',
  fix: 'Unsafe, since across file systems the file is then copied, and no longer replaced in one step: closes the file if it is still open, and uses `mv`, which keeps its permissions. There is none where the handle is used afterwards.',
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
      const triesAgain = (it: Node): boolean =>
        /^(?:copy|move|run)$/.test(model.callAt(it)?.row.does ?? '') ||
        literalText(it) === 'EXDEV' ||
        ((it.kind === 'call' || it.kind === 'word') && (it.name.endsWith('EXDEV') || soundsLike(it.name, 'copying')));
      if (fallback && findInside(fallback, triesAgain)) continue;
      yield {
        at: headOf(node),
        message:
          'rename fails with "Invalid cross-device link" where the temporary folder is a file system of its own. Make the file beside its target, or close it and use mv from File::Copy.',
        fix: () => (node.prefix === '' ? useMv(model, call, from) : NO_FIT),
      };
    }
  },
};

const MOVE = ADVISED.moveAcrossDevices;

/** Across file systems `mv` copies what is on the disk, so each handle on the file has to be closed first. */
function useMv(model: Model, { node, sub }: IoCall, from: Value): Repair {
  const maker = from.get(inTemporaryFolder);
  const writers = model.calls.filter(
    ({ opening, node: at }) => opening?.mode?.writes && (at === maker || opening.target?.key === from.key),
  );
  const stillOpen = writers.filter(({ opening }) => opening && !isClosedAt(model, opening, node.start));
  const closes = stillOpen.flatMap((open): Part[] => {
    const holder = holderOf(model, open);
    const name = holder?.name.replace('*', '');
    if (!holder) return open.handle ? [MAY_BE_OPEN] : [];
    // A lexical has closed with its scope.
    if (holder.scope && holder.scope.end < node.start) return [];
    const isDoneWith =
      open.sub === sub &&
      !holder.isShared &&
      !nextMention(holder, node.start) &&
      runsBefore(model, open.node, node) &&
      loopAround(open.node) === loopAround(node);
    if (!isDoneWith || open.opening?.uses.some((it) => it.name === 'close') || open.opening?.hasUnseenUses)
      return [MAY_BE_OPEN];
    const { code, imports } = checkedStatement(
      model,
      node,
      'close',
      name ?? '',
      cannot(model, ['close ', ...namePath(model, model.callAt(node), node, 'the file')]),
    );
    return [imports, insertBefore(model, statementOf(node), code)];
  });
  return fromPerl(
    SINCE.moveWithPermissions,
    fixOf(`Use ${MOVE}`, addImports(model, node.start, MOVE), ...closes, replace(headOf(node), MOVE)),
  );
}

const MAY_BE_OPEN = withheld(
  'The file may still be open, and a copy would miss what is not yet written. Close it first.',
);

const isTemporary = (path: Value): boolean =>
  path.get(inTemporaryFolder) !== undefined || /^(?:\/var)?\/tmp\//.test(sketchOf(path));
