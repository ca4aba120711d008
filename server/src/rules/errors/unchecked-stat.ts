import { Model } from '../../model/model';
import { does, type IoCall } from '../../model/queries/calls';
import { isKnownToExist, isMissingAtFirst, othersOnPath } from '../../model/queries/existence';
import { precedes } from '../../model/queries/order';
import { listedName, origin } from '../../model/queries/values';
import { nextMention } from '../../model/queries/variables';
import { assignmentOf, closestInSub, headOf, isCallOf, isWholeStatement, targetOf } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import type { Rule } from '../rule';

export const uncheckedStat: Rule = {
  id: 'unchecked-stat',
  level: 'hint',
  summary: 'A field is taken from a `stat` that may have failed.',
  why: 'For a missing file `stat` gives nothing, so a time or a size counts as 0, and a method of File::stat dies. It is a warning where the script shows that the file may be missing, and for a slice under File::stat, whose `stat` gives one object and no list.',
  silentOn:
    'A handle; a path that the script has tested, opened, made or listed; a field that is tested or has a default; a result that is only kept.',
  bad: 'my $age = time - (stat $path)[9];',
  good: 'my @status = stat $path or die "Cannot stat \'$path\': $!";\nmy $age = time - $status[9];',
  *check(model) {
    for (const call of model.callsWhere(({ name }) => /(?:^|::)l?stat$/.test(name))) {
      const { node, row } = call;
      const { parent } = outermost(node);
      const slice = parent?.kind === 'subscript' && parent.base === outermost(node) ? parent : undefined;
      if (slice && row.class && !(slice.index.kind === 'number' && slice.index.value === 0)) {
        yield {
          at: headOf(node),
          level: 'warning',
          message:
            'Under File::stat this gives one object, so the slice is undefined. Use a method, such as ->size or ->mtime.',
        };
        continue;
      }
      const use = row.class ? methodAfter(model, node) : slice && outermost(slice).parent?.kind === 'binary' && node;
      if (!use || isSeen(model, call)) continue;
      yield {
        at: headOf(use),
        level: (call.paths[0]?.file.isAbsent ?? isMissingAtFirst(model, call)) ? 'warning' : 'hint',
        message: `If the file is missing, ${row.class ? 'stat has given undef, and this method dies' : 'this field is undefined, and counts as 0'}. Test the result first.`,
      };
    }
  },
};

/** The method that is the first thing done with the object. */
function methodAfter(model: Model, stat: Node): Node | undefined {
  const assignment = assignmentOf(stat);
  const target = assignment && isWholeStatement(assignment) ? targetOf(assignment) : undefined;
  const object = target?.kind === 'variable' ? nextMention(model.names.symbols.of(target), stat.end) : outermost(stat);
  return object?.parent?.kind === 'method' && object.parent.invocant === object ? object.parent : undefined;
}

function isSeen(model: Model, call: IoCall): boolean {
  const [path] = call.paths;
  if (closestInSub(call.node, (it) => isCallOf(it, 'sort'))) return true;
  const source = model.callAt(path?.value.get(origin));
  if (
    !path ||
    path.node === call.node ||
    path.value.get(listedName) ||
    (source && !source.access) ||
    isKnownToExist(model, call)
  )
    return true;
  return othersOnPath(model, call).some(
    (it) => does(it, 'test') && it.name.startsWith('-') && precedes(model, it.node, call.node),
  );
}
