import { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { precedes } from '../../model/queries/order';
import { isSelfDeleting, temporaryName, workingDirectory, type Value } from '../../model/queries/values';
import { MAX_STARTS, leadingTo, runsAtEnd, waysOutPast } from '../../model/queries/waysOut';
import { headOf, isCallOf, subAround } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { firstTime, type Report, type Rule } from '../rule';

export const unrestoredChdir: Rule = {
  id: 'unrestored-chdir',
  level: 'warning',
  summary: 'One way out skips the `chdir` back.',
  why: 'The working directory belongs to the whole program. After a `return` that skips the way back, each relative path of the caller leads elsewhere. A temporary folder cannot be removed while the script is in it, so a script that ends there leaves it behind.',
  silentOn:
    '`die` and `exit` in a sub; a sub that never goes back, which is there to move; a `return` after the `chdir` has failed; a `chdir` in an `END` block, or in a closure, which a guard object may run.',
  cannotSee: 'A `die` that a caller catches; a way back that is taken by code outside the file.',
  bad: 'use Cwd;\nsub has_tests {\n    my $start = getcwd();\n    chdir $_[0] or die "Cannot enter \'$_[0]\': $!";\n    return 0 unless -d \'t\';\n    chdir $start or die "Cannot go back: $!";\n    return 1;\n}',
  good: 'use Cwd;\nsub has_tests {\n    my $start = getcwd();\n    chdir $_[0] or die "Cannot enter \'$_[0]\': $!";\n    my $found = -d \'t\';\n    chdir $start or die "Cannot go back: $!";\n    return $found;\n}',
  *check(model) {
    const moves = model.callsTo('chdir');
    const isNew = firstTime();
    for (const move of moves.slice(0, MAX_STARTS)) {
      const target = move.paths[0]?.value;
      if (!target || leadsBack(move)) continue;
      const others = leadingTo(model, moves, move);
      if (isInTemporaryObject(target)) yield* staysInside(model, move, moves, others);
      const back =
        move.sub && moves.findLast((it) => it.sub === move.sub && leadsBack(it) && precedes(model, move.node, it.node));
      // A `..` undoes only the last move.
      const isOfOther =
        back?.paths[0]?.value.text !== undefined &&
        !leadsBack(moves.find((it) => precedes(model, move.node, it.node)) ?? back);
      if (!back || isOfOther || moves.some(({ sub }) => sub && subAround(sub) === move.sub)) continue;
      for (const exit of waysOutPast(model, move, others).exits) {
        const liesBetween = move.node.start < exit.start && exit.start < back.node.start;
        if (!isCallOf(exit, 'return') || !liesBetween || !isNew(exit)) continue;
        yield {
          at: headOf(exit),
          message: 'This return skips the chdir back, so the caller goes on in the wrong directory. Go back first.',
          cause: { at: headOf(move.node), message: 'The directory changes here.' },
        };
      }
    }
  },
};

const leadsBack = ({ paths: [path] }: IoCall): boolean =>
  path !== undefined && (path.value.get(workingDirectory) ?? /^(?:\.\.\/?)+$/.test(path.value.text ?? ''));

const isInTemporaryObject = (path: Value): boolean =>
  (path.get(isSelfDeleting) ?? path.get(temporaryName)?.owner) !== undefined;

function* staysInside(model: Model, move: IoCall, moves: readonly IoCall[], others: readonly Node[]): Iterable<Report> {
  if (move.sub ?? runsAtEnd(model, moves)) return;
  const { exits, reachesEnd } = waysOutPast(model, move, others);
  if (!reachesEnd && exits.length === 0) return;
  yield {
    at: headOf(move.node),
    message:
      'The script may end inside this temporary folder, which then cannot be removed and stays behind. Leave it in an END block.',
    cause: exits[0] && { at: headOf(exits[0]), message: 'It may end here.' },
    awaitsMore: true,
  };
}
