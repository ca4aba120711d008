import type { Model } from '../../model/model';
import { does, isSurelyOpen, type IoCall, type PathUse } from '../../model/queries/calls';
import { isUsedBy } from '../../model/queries/openings';
import { runsBefore } from '../../model/queries/order';
import { headOf, loopAround, statementOf, subAround, upTo } from '../../syntax/position';
import { contains } from '../../syntax/walk';
import { cannot, fileOf, namePath } from '../editing/complaints';
import { insertBefore } from '../editing/edits';
import { checkedStatement, failingAt } from '../editing/failing';
import { addHandleMethods } from '../editing/imports';
import { NO_FIT, fixOf, manually } from '../editing/repairs';
import { firstTime, type Edit, type Repair, type Rule } from '../rule';

export const unflushedFile: Rule = {
  id: 'unflushed-file',
  level: 'warning',
  summary: 'A file is read, copied or sized while output to it is still in a buffer.',
  why: '`print` reaches the file only when the buffer is full, flushed or closed. Until then the file is shorter than you wrote it, and often empty.',
  silentOn:
    'A handle with `autoflush`; a command in between, since Perl flushes before it forks; a handle that is closed under a condition.',
  bad: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "total\\n";\nprint -s $path;',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "total\\n";\nclose $out or die "Cannot close \'$path\': $!";\nprint -s $path;',
  fix: 'Unsafe: closes the handle first, or flushes it if it is locked or used again.',
  change: 'the output is written first',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.effects) {
      for (const { unflushed, node, isTarget } of call.paths) {
        if (!unflushed || isTarget || !needsContents(call) || !isNew(unflushed.print)) continue;
        yield {
          at: upTo(call.node, node),
          message: 'What was printed to this file may still be in a buffer. Close or flush the handle first.',
          cause: { at: headOf(unflushed.print), message: 'This output is not flushed yet.' },
          fix: () => flushFirst(model, call, unflushed),
        };
      }
    }
  },
};

function needsContents(call: IoCall): boolean {
  const { name, node, opening } = call;
  if (call.row.opens) return !opening || (opening.mode?.reads === true && !opening.mode.truncates);
  const slice = node.parent?.parent;
  if (name === 'stat') return slice?.kind === 'subscript' && slice.index.kind === 'number' && slice.index.value === 7;
  return /^-[szTB]$/.test(name) || does(call, 'read', 'copy', 'convert', 'edit', 'digest');
}

function flushFirst(
  model: Model,
  { node }: IoCall,
  { print, holder, mayBeClosed }: NonNullable<PathUse['unflushed']>,
): Repair {
  const statement = statementOf(node);
  const name = holder?.name.replace('*', '') ?? '';
  if (!holder || contains(statement, print) || !/^\$?\w+$/.test(name)) return NO_FIT;
  const printing = model.callAt(print);
  // A close would end a lock, or cut off other code that holds the handle.
  const isHeld = printing?.handle?.state?.openings.some((it) => it.hasUnseenUses || isUsedBy(it, 'flock')) ?? true;
  const isUsedAgain =
    isHeld ||
    holder.isShared ||
    loopAround(node) !== undefined ||
    (holder.references.at(-1)?.start ?? 0) > statement.start;
  const open = model.openerOf(printing?.handle?.state?.openings[0]);
  const action = isUsedAgain ? 'flush' : 'close';
  const message = cannot(model, [`${action} `, ...namePath(model, open, node, fileOf(open))]);
  const isChecked = printing !== undefined && isSurelyOpen(printing) && !mayBeClosed;
  const flushing = (): { code: string; imports: Edit[] } => {
    const failing = isChecked ? failingAt(model, node, action, message) : undefined;
    const imports = [...addHandleMethods(model, node.start), ...(failing?.imports ?? [])];
    return { code: `${name}->flush${failing ? ` or ${failing.code}` : ''};`, imports };
  };
  const closing = (): { code: string; imports: Edit[] } =>
    isChecked
      ? checkedStatement(model, open?.node ?? node, action, name, message)
      : { code: `close ${name};`, imports: [] };
  const { code, imports } = isUsedAgain ? flushing() : closing();
  const isOpenedFirst = !open || open.sub !== subAround(node) || runsBefore(model, open.node, node);
  return manually(
    fixOf(`${isUsedAgain ? 'Flush' : 'Close'} ${name} first`, imports, insertBefore(model, statement, code)),
    !isOpenedFirst && 'The handle is not opened on every path that leads here.',
  );
}
