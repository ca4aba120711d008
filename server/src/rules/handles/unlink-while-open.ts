import { Model } from '../../model/model';
import { openingsOf, type IoCall, type Opening, type PathUse } from '../../model/queries/calls';
import { searchableCallsIn } from '../../model/queries/order';
import { headOf } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import type { Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import type { Rule } from '../rule';

export const unlinkWhileOpen: Rule = {
  id: 'unlink-while-open',
  level: 'hint',
  summary: 'A file is removed or renamed while the script holds it open.',
  why: 'That works on Unix, and fails on Windows with "Permission denied".',
  silentOn: 'A file that is opened to be written and read back, and is still used after it is removed.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nprint <$in>;\nunlink $path or die \"Cannot delete '$path': $!\";",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nprint <$in>;\nclose $in;\nunlink $path or die \"Cannot delete '$path': $!\";",
  *check(model) {
    for (const call of model.callsThat('delete', 'move')) {
      const opening = call.paths.map((path) => path.heldBy ?? heldByField(model, call, path)).find(Boolean);
      const isUsedOn =
        opening?.hasUnseenUses === true ||
        opening?.uses.some(({ node, access }) => access && node.start > call.node.start);
      if (!opening || (opening.mode?.reads && opening.mode.creates && isUsedOn)) continue;
      yield {
        at: headOf(call.node),
        message: 'The script still has this file open, so this fails on Windows. Close it first.',
        cause: { at: headOf(opening.node), step: 'open', message: 'Opened here.' },
      };
    }
  },
};

/** The open of a handle in a field, which a method uses and then removes the path that was kept beside it. */
function heldByField(model: Model, { node, sub }: IoCall, path: PathUse): Opening | undefined {
  const key = path.node.kind === 'subscript' ? literalText(path.node.index) : undefined;
  const before =
    sub && key !== undefined ? (searchableCallsIn(model, { start: sub.start, end: node.start }) ?? []) : [];
  const use = before.findLast(({ handle }) => handle?.state?.isFromObject);
  const open =
    use?.access && !before.some(({ name }) => name === 'close') ? model.openerOf(openingsOf(use)[0]) : undefined;
  const opened = open?.paths[0]?.node;
  const keepsIt = (it: Node): boolean =>
    it.kind === 'anonymousHash' &&
    it.items.some((item, i) => literalText(it.items[i - 1]) === key && isSameCode(item, opened));
  return open?.sub && (isSameCode(opened, path.node) || findInside(open.sub, keepsIt)) ? open.opening : undefined;
}
