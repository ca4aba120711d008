import type { Model } from '../../model/model';
import { isSurelyOpen } from '../../model/queries/calls';
import { isInCleanup } from '../../model/queries/cleanup';
import { hasUnreadOwnModules, useElsewhere } from '../../model/queries/linking';
import { barewordOf, isUsedBy, isWritten, opens, type OpenCall } from '../../model/queries/openings';
import { IN_CLEANUP, MAY_BE_CLOSED, mayCloseFail, STATUS_IS_ANSWER } from '../../model/queries/tolerance';
import { sharesPackage } from '../../model/queries/unseenCode';
import { perSymbol, type PerlSymbol } from '../../model/queries/variables';
import { soundsLike } from '../../reference/guesses';
import { hasModifier, headOf, isCallOf, statementOf, subAround } from '../../syntax/position';
import { lastFrom } from '../../syntax/sorted';
import type { Word } from '../../syntax/tree';
import { contains, findInside } from '../../syntax/walk';
import { cannotClose } from '../editing/complaints';
import { insertAfter } from '../editing/edits';
import { checkedStatement } from '../editing/failing';
import { fixOf, manually, withheld } from '../editing/repairs';
import { brief, type Repair, type Rule } from '../rule';

export const unclosedHandle: Rule = {
  id: 'unclosed-handle',
  level: 'hint',
  summary: 'A bareword handle is written to and never closed.',
  why: 'A bareword stays open until the script ends. Until then the end of the output is not in the file, and no `close` is there to report a failed write.',
  silentOn:
    'Lexical handles, which close with their scope; the standard handles; a handle that is localized or passed on.',
  bad: 'open LOG, \'>>\', $path or die "Cannot append to \'$path\': $!";\nprint LOG "started\\n";',
  good: 'open LOG, \'>>\', $path or die "Cannot append to \'$path\': $!";\nprint LOG "started\\n";\nclose LOG or die "Cannot close \'$path\': $!";',
  fix: 'Unsafe: closes it after its last use. It is left to the light bulb where another file may use the handle, or the `close` may fail in a good run.',
  change: 'the file is closed earlier',
  *check(model) {
    for (const call of opens(model, 'open', 'sysopen')) {
      const bareword = barewordOf(model, call);
      if (!bareword || !isWritten(call.opening) || !/file|pipe/.test(call.opening.kind)) continue;
      const symbol = model.names.symbols.of(bareword);
      const { isAllKnown, last, subs } = closesOf(symbol);
      if (!isAllKnown || last > call.node.start || subs.size > (subs.has(call.sub) ? 1 : 0)) continue;
      yield {
        at: headOf(call.node),
        message: `${brief(bareword.name)} is never closed, so its last output waits in a buffer until the script ends. Close it.`,
        awaitsMore: true,
        fix: () =>
          symbol.isShared
            ? withheld('Subs use this handle too, so its last use cannot be told.')
            : addClose(model, call, bareword),
      };
    }
  },
};

const closesOf = perSymbol(({ references, hasHiddenUses }: PerlSymbol) => {
  const closes = references.filter(
    ({ parent }) => (parent?.kind === 'method' || parent?.kind === 'call') && soundsLike(parent.name, 'closing'),
  );
  return {
    isAllKnown: !hasHiddenUses && references.every(({ kind }) => kind === 'word'),
    last: closes.at(-1)?.start ?? -1,
    subs: new Set(closes.map(subAround)),
  };
});

const NO_LAST_USE = withheld('There is no one place after which the handle is surely done with.');

function addClose(model: Model, call: OpenCall, bareword: Word): Repair {
  const { name } = bareword;
  const { node, opening } = call;
  const opened = statementOf(node);
  const lastUse = opening.uses.at(-1)?.node;
  const block = opened.parent;
  const last = lastUse && contains(block, lastUse) && lastFrom(block.statements, lastUse.start);
  if (!last || opening.hasUnseenUses || opened.kind !== 'statement' || hasModifier(opened)) return NO_LAST_USE;
  const givesValue = last === block.statements.at(-1) && block.parent !== undefined && block.parent.kind !== 'foreach';
  const leaves = last.kind === 'statement' && findInside(last, (it) => isCallOf(it, 'return', 'exit'));
  if (givesValue || leaves || opening.uses.some((use) => use.handle?.state?.isUncertain)) return NO_LAST_USE;
  if (isUsedBy(opening, 'flock')) return withheld('A close would end the lock, which may be meant to last.');
  const { code, imports } = checkedStatement(model, node, 'close', name, cannotClose(model, opening, last));
  const mayBeNeeded =
    sharesPackage(model) || hasUnreadOwnModules(model) || useElsewhere(model, bareword) || isUsedBy(opening, 'fileno');
  const doubts = [
    mayBeNeeded && 'Other code may still need the handle.',
    !opening.uses.every((use) => isSurelyOpen(use)) && MAY_BE_CLOSED,
    mayCloseFail(model, opening) && STATUS_IS_ANSWER,
    isInCleanup(model, call) && IN_CLEANUP,
  ];
  return manually(fixOf(`Close ${name}`, imports, insertAfter(model, last, code)), doubts.find(Boolean));
}
