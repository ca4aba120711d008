import { addTo } from '../../common/collections';
import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { handleState, selectedBefore } from '../../model/queries/values';
import { headOf, isCallOf, isWholeStatement, neighbour, statementOf } from '../../syntax/position';
import type { Expression, Sub } from '../../syntax/tree';
import { remove, replace } from '../editing/edits';
import { addHandleMethods } from '../editing/imports';
import { handleName } from '../editing/opens';
import { fixOf, manually, withheld } from '../editing/repairs';
import { firstTime, type Repair, type Rule } from '../rule';

export const selectNotRestored: Rule = {
  id: 'select-not-restored',
  level: 'hint',
  summary: 'A sub selects a handle and never selects the old one again.',
  why: '`select` changes where every plain `print` goes, in the caller too. It returns the handle that was selected before, so printing to its result as if it were the new handle is a warning.',
  silentOn:
    'A sub that keeps or returns the old handle, or selects `STDOUT`; code that prints to both the old and the selected handle.',
  bad: 'sub unbuffer {\n    my ($fh) = @_;\n    select($fh);\n    $| = 1;\n    return;\n}',
  good: 'sub unbuffer {\n    my ($fh) = @_;\n    $fh->autoflush(1);\n    return;\n}',
  fix: 'For the light bulb only, since the sub may select the handle on purpose: calls `autoflush`, where setting `$|` may have been the aim.',
  change: 'later prints go to the old handle',
  policies: ['InputOutput::ProhibitOneArgSelect'],
  *check(model) {
    const bySub = new Map<Sub | undefined, IoCall[]>();
    for (const call of model.callsTo('select')) if (call.args.length < 2) addTo(bySub, call.sub, call);
    const isIgnored = (call: IoCall): boolean => /dropped|unread/.test(model.outcomeOf(call).fate);
    const keepsPrevious = !model.callsTo('select').every((call) => call.args.length > 1 || isIgnored(call));
    const mayRestore = ({ handle }: IoCall): boolean =>
      /^\*STD/.test(handle?.symbol?.name ?? '') || (keepsPrevious && !handle?.value.get(handleState)?.openings.length);
    for (const [sub, selects] of bySub) {
      const last = selects.at(-1);
      if (!sub || !last?.handle || !selects.every(isIgnored) || mayRestore(last)) continue;
      yield {
        at: headOf(last.node),
        message:
          'After this sub, every plain print still goes to this handle. Keep the result of select, and select that again.',
        awaitsMore: true,
        fix: () => manually(useAutoflush(model, last), 'The sub may select the handle on purpose.'),
      };
    }
    const isNew = firstTime();
    for (const { handle, node, sub } of model.callsTo('print', 'printf', 'say')) {
      const select = handle?.value.get(selectedBefore);
      if (!handle || !select || !isNew(select)) continue;
      if (handle.symbol?.references.some(({ parent }) => isCallOf(parent, 'select'))) continue;
      // Code that prints to the selected handle as well knows that the two differ.
      if (model.calls.some((it) => it.sub === sub && it.access === 'write' && !it.handle && it.node.start > select.end))
        continue;
      yield {
        at: headOf(select),
        level: 'warning',
        message:
          'select returns the handle that was selected before, not the new one, so printing to its result goes elsewhere. Print to the new handle itself.',
        cause: { at: headOf(node), message: 'This prints to the previous handle.' },
        fix: () => withheld('Only you can tell which handle is meant.'),
      };
    }
  },
};

const MAY_BE_MEANT = withheld('The select does more than turn off buffering, and may be meant to last.');

function useAutoflush(model: Model, select: IoCall): Repair {
  const next = isWholeStatement(select.node) ? neighbour(statementOf(select.node), 1) : undefined;
  const name = handleName(model, select);
  if (!next || !name || next.kind !== 'statement' || !unbuffers(next.expression)) return MAY_BE_MEANT;
  const printsToIt = model.calls.some((call) => call.sub === select.sub && call.access === 'write' && !call.handle);
  return printsToIt
    ? MAY_BE_MEANT
    : fixOf(
        'Use autoflush, and select nothing',
        addHandleMethods(model, select.node.start),
        replace(select.node, `${name}->autoflush(1)`),
        remove(model, next),
      );
}

/** `$| = 1` or `$|++`. */
function unbuffers(node: Expression): boolean {
  const isSet =
    node.kind === 'assignment' && node.operator === '=' && node.value.kind === 'number' && node.value.value === 1;
  const target = isSet ? node.target : node.kind === 'unary' && node.operator === '++' ? node.operand : undefined;
  return target?.kind === 'variable' && target.name === '|';
}
