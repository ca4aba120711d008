import { argumentFor, type Argument } from '../../model/queries/calls';
import { BUILTINS } from '../../syntax/keywords';
import { upTo } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { findInside } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, NO_FIT, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const seekArguments: Rule = {
  id: 'seek-arguments',
  level: 'error',
  summary: 'The position and the whence of `seek` are swapped, or the whence is out of range.',
  why: 'The position comes first, then where it counts from: 0, 1 or 2, or on Linux 3 and 4 for data and holes. With any other whence the seek fails and the handle stays where it was.',
  bad: 'use Fcntl \':seek\';\nseek $fh, SEEK_END, -8 or die "Cannot seek: $!";',
  good: 'use Fcntl \':seek\';\nseek $fh, -8, SEEK_END or die "Cannot seek: $!";',
  fix: 'Unsafe: swaps the two.',
  change: 'moves to another place',
  *check(model) {
    for (const call of model.callsTo('seek', 'sysseek')) {
      const position = argumentFor(call, 'POSITION');
      const whence = argumentFor(call, 'WHENCE');
      if (!position || !whence || isNamedWhence(whence)) continue;
      const { number } = whence.value;
      const isOutOfRange = number !== undefined && (number < 0 || number > 4);
      // `seek $fh, SEEK_SET, 0` is the same either way round.
      if (!isOutOfRange && !(isNamedWhence(position) && position.value.number !== number)) continue;
      const isSwapped = [0, 1, 2].includes(position.value.number ?? -1);
      yield {
        at: upTo(call.node, whence.node),
        message: isSwapped
          ? 'The position and the whence are swapped. Put the position first.'
          : 'The last argument says where to count from, so this seek fails. Use SEEK_SET, SEEK_CUR or SEEK_END.',
        fix: () =>
          isSwapped && whence.node.kind !== 'logical' && !takesTheRest(whence.node)
            ? fixOf(
                'Swap the two',
                replace(position.node, model.source(whence.node)),
                replace(whence.node, model.source(position.node)),
              )
            : isSwapped
              ? NO_FIT
              : withheld('Only you can tell where the seek should count from.'),
      };
    }
  },
};

function isNamedWhence({ value: { source } }: Argument): boolean {
  return (source?.kind === 'word' || source?.kind === 'call') && source.name.includes('SEEK_');
}

/** `index $text, 'x'` would take an argument that came to stand after it. */
function takesTheRest(node: Node): boolean {
  const isOpenList = (it: Node): boolean =>
    it.kind === 'call' && !it.hasParens && it.end === node.end && (BUILTINS.get(it.name) ?? 'list') === 'list';
  return findInside(node, isOpenList) !== undefined;
}
