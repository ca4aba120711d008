import { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { precedes, succeedsBefore } from '../../model/queries/order';
import { callsAfter } from '../../model/queries/status';
import { input, isFromCommandLine, isWorkingDirectory, piecesOf, type Value } from '../../model/queries/values';
import { MAX_STARTS } from '../../model/queries/waysOut';
import { headOf, upTo } from '../../syntax/position';
import { firstTime, type Report, type Rule } from '../rule';

export const pathAfterChdir: Rule = {
  id: 'path-after-chdir',
  level: 'warning',
  summary: 'A relative path is used again after a `chdir`.',
  why: 'A relative path starts from the working directory. Once that has changed, the same path leads somewhere else, and the file that was there a moment ago is not found. It is a hint where the folder is an argument of the sub, whose callers may all give an absolute one.',
  silentOn:
    'A path that is made absolute or tested for that; what follows a second `chdir`, which may lead back; a constant name, which each directory may have, unless it is the one that was entered.',
  bad: 'my $dir = shift;\nchdir $dir or die "Cannot enter \'$dir\': $!";\nopendir my $dh, $dir or die "Cannot list \'$dir\': $!";',
  good: "my $dir = shift;\nchdir $dir or die \"Cannot enter '$dir': $!\";\nopendir my $dh, '.' or die \"Cannot list '$dir': $!\";",
  *check(model) {
    const [move, next] = model.callsTo('chdir');
    yield* laterMoves(model);
    const entered = move?.paths[0]?.value;
    if (!move || !entered || isWorkingDirectory(entered)) return;
    const index = model.calls.indexOf(move);
    const earlier = new Map<string, IoCall>();
    for (const call of model.calls.slice(0, index + 1)) {
      for (const { value } of call.paths) if (isRelative(value, call === move)) earlier.set(value.key, call);
    }
    const isNew = firstTime();
    for (const call of model.calls.slice(index + 1, next && model.calls.indexOf(next))) {
      // A name may well be looked for in one place and made in another.
      const path = call.paths.find(
        ({ value, isTarget }) =>
          (isTarget ? undefined : earlier.get(value.key)) ??
          (earlier.has(entered.key) && value.key.startsWith(`${entered.key}/`)),
      );
      const before = path && (earlier.get(path.value.key) ?? move);
      if (!path || !before || !succeedsBefore(model, move.node, call.node) || !isNew(before)) continue;
      yield {
        at: upTo(call.node, path.node),
        message: `${piecesOf(path.value)[0]?.text === undefined ? 'If this path is relative, it' : 'This relative path'} leads elsewhere after the chdir, so the file is not found. Make it absolute first, with File::Spec->rel2abs.`,
        cause: { at: headOf(move.node), message: 'The working directory changes here.' },
      };
    }
  },
};

function isRelative(path: Value, isEntered: boolean): boolean {
  const [first] = piecesOf(path);
  return first?.text === undefined
    ? first?.get(isFromCommandLine) === true
    : isEntered && /^(?!\w:)\w/.test(first.text);
}

/** A second folder from the command line, and a path below the folder that a sub is given and enters. */
function* laterMoves(model: Model): Iterable<Report> {
  for (const move of model.callsTo('chdir').slice(0, MAX_STARTS)) {
    const entered = move.paths[0]?.value;
    if (!entered || isWorkingDirectory(entered)) continue;
    const later = callsAfter(model, move);
    const next = later.find(({ name }) => name === 'chdir');
    const cause = { at: headOf(move.node), message: 'The working directory changes here.' };
    const second = next?.paths[0]?.value;
    if (
      next &&
      second?.get(isFromCommandLine) &&
      second.key !== entered.key &&
      isRelative(entered, true) &&
      precedes(model, move.node, next.node)
    )
      yield {
        at: headOf(next.node),
        message:
          'If this folder is relative, it is sought from the one that was entered first. Make it absolute before that, with File::Spec->rel2abs.',
        cause,
      };
    const isBelow = ({ paths }: IoCall): boolean => paths.some(({ value }) => value.key.startsWith(`${entered.key}/`));
    const below =
      entered.get(input) === undefined ? undefined : later.slice(0, next && later.indexOf(next)).find(isBelow);
    if (below && succeedsBefore(model, move.node, below.node))
      yield {
        at: headOf(below.node),
        level: 'hint',
        message:
          'This path starts with the folder that was entered, so if that is relative, the file is not found. Leave the folder out.',
        cause,
      };
  }
}
