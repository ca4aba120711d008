import type { Model } from '../../model/model';
import { isSurelyOpen } from '../../model/queries/calls';
import { barewordOf, isWritten, opens, type OpenCall } from '../../model/queries/openings';
import { isInCleanup, mayCloseFail } from '../../model/queries/tolerance';
import { sharesPackage } from '../../model/queries/unseenCode';
import { perSymbol, type PerlSymbol } from '../../model/queries/variables';
import { lastFrom } from '../../syntax/sorted';
import { hasModifier, headOf, isCallOf, statementOf, subAround } from '../../syntax/surroundings';
import { contains, findInside } from '../../syntax/walk';
import { cannotClose } from '../editing/complaints';
import { fixOf, insertAfter, manually } from '../editing/edits';
import { dieWord } from '../editing/orDie';
import { brief, type Fix, type Rule } from '../rule';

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
        fix: () => (symbol.isShared ? undefined : addClose(model, call, bareword.name)),
      };
    }
  },
};

const closesOf = perSymbol(({ references, hasHiddenUses }: PerlSymbol) => {
  const closes = references.filter(
    ({ parent }) => (parent?.kind === 'method' || parent?.kind === 'call') && /close/i.test(parent.name),
  );
  return {
    isAllKnown: !hasHiddenUses && references.every(({ kind }) => kind === 'word'),
    last: closes.at(-1)?.start ?? -1,
    subs: new Set(closes.map(subAround)),
  };
});

function addClose(model: Model, call: OpenCall, name: string): Fix | undefined {
  const { node, opening } = call;
  const opened = statementOf(node);
  const lastUse = opening.uses.at(-1)?.node;
  const block = opened.parent;
  const last = lastUse && contains(block, lastUse) && lastFrom(block.statements, lastUse.start);
  if (!last || opening.hasUnseenUses || opened.kind !== 'statement' || hasModifier(opened)) return undefined;
  const givesValue = last === block.statements.at(-1) && block.parent !== undefined && block.parent.kind !== 'foreach';
  const leaves = last.kind === 'statement' && findInside(last, (it) => isCallOf(it, 'return', 'exit'));
  if (givesValue || leaves || opening.uses.some((use) => use.name === 'flock' || use.handle?.state?.isUncertain))
    return undefined;
  const close = `close ${name} or ${dieWord(model, node)} ${cannotClose(model, opening, last)};`;
  const mayBeNeeded = sharesPackage(model) || opening.uses.some((use) => use.name === 'fileno');
  const mayFail =
    !opening.uses.every((use) => isSurelyOpen(model, use)) || mayCloseFail(model, opening) || isInCleanup(model, call);
  return manually(fixOf(`Close ${name}`, insertAfter(model, last, close)), mayBeNeeded || mayFail);
}
