import type { Model } from '../../model/model';
import { argumentFor, isSurelyOpen, openedAs, openingsOf, type IoCall } from '../../model/queries/calls';
import { stops } from '../../model/queries/exits';
import { isUsedBy } from '../../model/queries/openings';
import { precedes, succeedsBefore } from '../../model/queries/order';
import { mayBeShortened, writesAllOf } from '../../model/queries/rewriting';
import { namedSubAround } from '../../model/queries/search';
import { MAY_BE_CLOSED } from '../../model/queries/tolerance';
import { headOf, loopAround, statementOf } from '../../syntax/position';
import type { Foreach, Node, While } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import { insertBefore } from '../editing/edits';
import { addTruncate } from '../editing/opens';
import { fixOf, manually, withheld } from '../editing/repairs';
import { firstTime, type Repair, type Rule } from '../rule';

export const missingTruncate: Rule = {
  id: 'missing-truncate',
  level: 'warning',
  summary: 'A file is rewritten in place with text that may be shorter, and not cut.',
  why: 'Writing over a file does not shorten it. What lay beyond the new text stays, so the old last lines show up again at its end.',
  silentOn: 'A `truncate`; records of fixed width; a counter; text that nothing removes from or replaces in.',
  bad: "open my $fh, '+<', $path or die \"Cannot open '$path': $!\";\nmy @kept = grep { !/^#/ } <$fh>;\nseek $fh, 0, 0 or die \"Cannot rewind '$path': $!\";\nprint {$fh} @kept;",
  good: "open my $fh, '+<', $path or die \"Cannot open '$path': $!\";\nmy @kept = grep { !/^#/ } <$fh>;\nseek $fh, 0, 0 or die \"Cannot rewind '$path': $!\";\ntruncate $fh, 0 or die \"Cannot empty '$path': $!\";\nprint {$fh} @kept;",
  fix: 'Unsafe: empties the file just before the write. There is none where the write may not happen or the file is read again, and it is left to the light bulb where only a part of the old text may be written.',
  change: 'the old contents go',
  *check(model) {
    if (model.callsTo('truncate').some(({ handle }) => !handle?.state?.openings.length)) return;
    const isNew = firstTime();
    for (const seek of model.callsTo('seek')) {
      const read = argumentFor(seek, 'POSITION')?.value.number === 0 ? seek.handle?.state?.exhaustedBy : undefined;
      const opening = read && openedAs(seek, ({ mode }) => mode?.name === '+<' && !mode.truncates);
      if (!read || !opening || !isNew(opening) || opening.hasUnseenUses || isUsedBy(opening, 'truncate')) continue;
      const call = opening.uses
        .slice(opening.uses.indexOf(seek) + 1)
        .find(({ name, access }) => access ?? name === 'seek');
      if (!call || !/^(?:print|say)$/.test(call.name) || !succeedsBefore(model, seek.node, call.node)) continue;
      // A single line that is written over another leaves the rest as it is meant to.
      const isInLoop = loopAround(call.node) !== loopAround(seek.node);
      if (!isInLoop && !call.args.some(({ value }) => value.isList) && !model.callAt(read)?.separator.isNothing)
        continue;
      if (
        !mayBeShortened(
          statementOf(seek.node).parent,
          statementOf(read),
          (isInLoop ? loopAround(call.node) : undefined) ?? call.node,
        )
      )
        continue;
      yield {
        at: headOf(call.node),
        message:
          'If the new text is shorter than the old, the end of the old stays in the file. Truncate it before the write.',
        cause: { at: headOf(seek.node), message: 'The file is rewound here, and keeps its length.' },
        awaitsMore: true,
        fix: () => truncateFirst(model, read, seek, call),
      };
    }
  },
};

function truncateFirst(model: Model, read: Node, seek: IoCall, print: IoCall): Repair {
  const [opening] = openingsOf(seek);
  if (opening?.uses.some((it) => it.access === 'read' && precedes(model, seek.node, it.node)))
    return withheld('The file is read again after the seek, and its old text is needed for that.');
  const outermostLoop = (node: Node): While | Foreach | undefined => {
    const around = loopAround(node);
    return around && !contains(around, seek.node) ? (outermostLoop(around) ?? around) : undefined;
  };
  const loop = outermostLoop(print.node);
  const write = statementOf(loop ?? print.node);
  if (loop ? write !== loop : write.kind !== 'statement' || write.start !== print.node.start)
    return withheld('The write has a condition, and the file must not be emptied unless it happens.');
  const edits = addTruncate(model, seek, model.openerOf(opening), (code) => insertBefore(model, write, code));
  const isPartial =
    !writesAllOf(model, read, print, loop) || stops(model).isFrom(namedSubAround(write), loop ?? print.node);
  return manually(
    fixOf('Truncate before the write', ...edits),
    isPartial
      ? 'Only a part of the old text may be written here, and the rest would be lost.'
      : !isSurelyOpen(seek) && MAY_BE_CLOSED,
  );
}
