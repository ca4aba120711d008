import type { Model } from '../../model/model';
import { removes, sketchOf } from '../../model/queries/calls';
import { assignmentOf, headOf, targetOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { closest, membersOf } from '../../syntax/walk';
import { insert } from '../editing/edits';
import { fixOf, manually } from '../editing/repairs';
import { firstTime, type Rule } from '../rule';

export const tempfileLeftBehind: Rule = {
  id: 'tempfile-left-behind',
  level: 'hint',
  summary: 'A temporary file outlives the script.',
  why: 'When `tempfile` is asked for the name too, it does not remove the file unless it is told to. Each run leaves one more behind.',
  silentOn: '`UNLINK` or `DIR`; a name that is removed, renamed, returned, stored, printed or passed to a sub.',
  bad: "use File::Temp qw(tempfile);\nmy ($fh, $scratch) = tempfile();\nsystem 'sort', '-o', $scratch, 'names.txt';",
  good: "use File::Temp qw(tempfile);\nmy ($fh, $scratch) = tempfile(UNLINK => 1);\nsystem 'sort', '-o', $scratch, 'names.txt';",
  fix: 'The light bulb adds `UNLINK => 1`.',
  change: 'the file is deleted',
  *check(model) {
    const isNew = firstTime();
    for (const { node, args } of model.callsWhere(({ gives }) => gives === 'handleAndPath')) {
      const assignment = assignmentOf(node);
      const name = assignment && membersOf(targetOf(assignment))[1];
      if (
        name?.kind !== 'variable' ||
        args.some(({ value }) => value.isList || /^(?:UNLINK|DIR|OPEN)$/i.test(value.text ?? ''))
      )
        continue;
      const symbol = model.names.symbols.of(name);
      if (!isNew(symbol)) continue;
      if (
        symbol.hasHiddenUses ||
        !symbol.references.every((it) => it === name || it === symbol.declaration || isPassingUse(model, it))
      )
        continue;
      yield {
        at: headOf(node),
        message: 'Nothing removes this file, so each run leaves one behind. Add UNLINK => 1.',
        awaitsMore: true,
        fix: () => {
          const last = args.at(-1)?.node;
          const isCall = node.kind === 'call' && node.hasParens;
          const edit = last
            ? insert(last.end, ', UNLINK => 1')
            : isCall
              ? insert(node.end - 1, 'UNLINK => 1')
              : insert(node.end, '(UNLINK => 1)');
          return manually(
            fixOf('Remove it when the script ends', edit),
            'Someone may want the file once the script has ended.',
          );
        },
      };
    }
  },
};

/** Whether a use of the name neither removes the file nor hands it on. */
function isPassingUse(model: Model, use: Node): boolean {
  const call = model.callAt(closest(use, (it) => !/^(?:string|list|binary)$/.test(it.kind)));
  if (!call || removes(call) || /^(?:&|print|say|exec)/.test(call.name) || call.row.runsCode) return false;
  return !call.args.some(({ value }) => /\b(?:rm|mv|del)\b/.test(sketchOf(value)));
}
