import type { Model } from '../../model/model';
import { isSurelyOpen, type IoCall, type PathUse } from '../../model/queries/calls';
import { isUsedBy } from '../../model/queries/openings';
import { headOf, loopAround, statementOf, upTo } from '../../syntax/surroundings';
import { contains } from '../../syntax/walk';
import { cannot, namePath } from '../editing/complaints';
import { fixOf, insertBefore } from '../editing/edits';
import { dieWord } from '../editing/orDie';
import { firstTime, type Fix, type Rule } from '../rule';

export const unflushedFile: Rule = {
  id: 'unflushed-file',
  level: 'warning',
  summary: 'A file is read, copied or sized while output to it is still in a buffer.',
  why: '`print` reaches the file only when the buffer is full, flushed or closed. Until then the file is shorter than you wrote it, and often empty.',
  silentOn: 'A handle with `autoflush`; a command in between, since Perl flushes before it forks.',
  bad: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "total\\n";\nprint -s $path;',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nprint {$out} "total\\n";\nclose $out or die "Cannot close \'$path\': $!";\nprint -s $path;',
  fix: 'Unsafe: closes the handle first, or flushes it if it is locked or used again.',
  change: 'the output is written first',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.calls) {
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

function needsContents({ name, node, opening }: IoCall): boolean {
  if (opening) return opening.mode?.reads === true && !opening.mode.truncates;
  const slice = node.parent?.parent;
  if (name === 'stat') return slice?.kind === 'subscript' && slice.index.kind === 'number' && slice.index.value === 7;
  return /^(?:-[szTB]|File::Copy::(?:copy|cp)|Path::Tiny::(?:slurp|lines|copy))$/.test(name);
}

function flushFirst(
  model: Model,
  { node }: IoCall,
  { print, holder }: NonNullable<PathUse['unflushed']>,
): Fix | undefined {
  const statement = statementOf(node);
  const name = holder.name.replace('*', '');
  if (contains(statement, print) || !/^\$?\w+$/.test(name)) return undefined;
  const printing = model.callAt(print);
  // A close would end a lock, or cut off other code that holds the handle.
  const isHeld = printing?.handle?.state?.openings.some((it) => it.hasUnseenUses || isUsedBy(it, 'flock')) ?? true;
  const isUsedAgain =
    isHeld ||
    holder.isShared ||
    loopAround(node) !== undefined ||
    (holder.references.at(-1)?.start ?? 0) > statement.start;
  const action = isUsedAgain ? 'flush' : 'close';
  const path = namePath(model, model.openerOf(printing?.handle?.state?.openings[0]), node, 'the file');
  const check =
    printing && isSurelyOpen(model, printing)
      ? ` or ${dieWord(model, node)} ${cannot(model, [`${action} `, ...path])}`
      : '';
  const code = `${isUsedAgain ? `${name}->flush` : `close ${name}`}${check};`;
  return fixOf(`${isUsedAgain ? 'Flush' : 'Close'} ${name} first`, insertBefore(model, statement, code));
}
