import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { BOTH_DOTS, listedName, type DirectoryEntry } from '../../model/queries/values';
import { contextOf, loopTestedBy } from '../../syntax/context';
import { assignmentOf, conditionAround, headOf, isCallOf, targetOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside, literalText } from '../../syntax/walk';
import { insert, insertFirstIn } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { firstTime, type Repair, type Rule } from '../rule';

export const readdirDots: Rule = {
  id: 'readdir-dots',
  level: 'warning',
  summary: 'A walk or a removal follows `.` and `..` from `readdir`.',
  why: 'Every directory lists `.` and `..`. A walk that enters them goes round in circles, and `remove_tree("$dir/..")` empties the parent.',
  silentOn: 'Any test of the name that may keep the two out, also at the start of the sub.',
  bad: 'sub walk {\n    my ($dir) = @_;\n    opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\n    for my $name (readdir $dh) {\n        walk("$dir/$name") if -d "$dir/$name";\n    }\n}',
  good: 'sub walk {\n    my ($dir) = @_;\n    opendir my $dh, $dir or die "Cannot list \'$dir\': $!";\n    for my $name (grep { !/\\A\\.\\.?\\z/ } readdir $dh) {\n        walk("$dir/$name") if -d "$dir/$name";\n    }\n}',
  fix: 'Unsafe: leaves the two out at the `readdir`.',
  change: '"." and ".." are passed over',
  *check(model) {
    const isNew = firstTime();
    for (const call of [...model.callsTo('&'), ...model.callsThat('removeTree')]) {
      const isWalk = call.name === '&';
      if (isWalk && !call.isRecursive) continue;
      const entry = (isWalk ? call.args : call.paths).map(({ value }) => value.get(listedName)).find(mayBeDots);
      if (!entry || (isWalk && filtersOnEntry(call, entry.read)) || !isNew(entry.read)) continue;
      yield {
        at: headOf(call.node),
        message: `"." and ".." are among these names, so this ${isWalk ? 'walk goes round in circles' : 'removes what is in the parent directory too'}. Skip them.`,
        cause: { at: headOf(entry.read), step: 'read', message: 'This lists "." and ".." too.' },
        fix: () => skipDots(model, entry.read),
      };
    }
  },
};

function mayBeDots(entry: DirectoryEntry | undefined): boolean {
  return entry !== undefined && entry.isLast && (entry.excludedDots & BOTH_DOTS) !== BOTH_DOTS;
}

/** Whether the sub may turn the two away itself, before it lists anything. */
function filtersOnEntry({ sub }: IoCall, read: Node): boolean {
  const isTestOfName = (node: Node): boolean =>
    node.kind === 'pattern' || node.kind === 'subscript' || /^\/?\.\.?$/.test(literalText(node) ?? '');
  const earlier = sub?.body?.statements.filter(({ end }) => end <= read.start) ?? [];
  return earlier.some((statement) => {
    const leaves = findInside(statement, (node) => isCallOf(node, 'return'));
    const isOpen = findInside(statement, (node) => isCallOf(node, 'opendir'));
    return leaves && !isOpen && findInside(statement, isTestOfName);
  });
}

function skipDots(model: Model, read: Node): Repair {
  const title = 'Skip "." and ".."';
  if (contextOf(read) === 'list') return fixOf(title, insert(read.start, 'grep { !/\\A\\.\\.?\\z/ } '));
  const assignment = assignmentOf(read);
  const loop = assignment ? conditionAround(assignment) : loopTestedBy(read);
  if (loop?.kind !== 'while' || loop.body.kind !== 'block')
    return withheld('The names are not read in a plain loop or as a list.');
  const name = assignment ? model.source(targetOf(assignment)) : '$_';
  return fixOf(title, insertFirstIn(model, loop.body, `next if ${name} eq '.' || ${name} eq '..';`));
}
