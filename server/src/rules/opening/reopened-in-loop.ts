import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { does, rowOf, sketchOf, type IoCall } from '../../model/queries/calls';
import { fileOpens, isWritten, writtenPath, type OpenCall } from '../../model/queries/openings';
import { callsIn, exitsOf, mayWait, precedes, stopOf } from '../../model/queries/order';
import { Reach } from '../../model/queries/search';
import { commands, unseenCode } from '../../model/queries/unseenCode';
import { isSameFile } from '../../model/queries/values';
import { assignedValue, isModification, isReferenced, type PerlSymbol } from '../../model/queries/variables';
import { conditionAround, hasModifier, headOf, isCallOf, loopAround, statementOf } from '../../syntax/position';
import { isMeantToRepeat } from '../../syntax/rounds';
import { expressionsIn, isPlainScalar, variablesIn } from '../../syntax/template';
import type { Expression, Foreach, Node, While } from '../../syntax/tree';
import { contains, findInside } from '../../syntax/walk';
import type { Rule } from '../rule';

/** In a loop of more nodes, too much may depend on each version of the file. */
const MAX_LOOP = 1500;

function isShort(loop: Node): boolean {
  let size = 0;
  return !findInside(loop, () => ++size > MAX_LOOP);
}

export const reopenedInLoop: Rule = {
  id: 'reopened-in-loop',
  level: 'warning',
  summary: 'The same file is emptied in every round of a loop.',
  why: 'Each `>` starts the file afresh, so only what the last round writes is kept.',
  silentOn:
    'A path that changes, or an open under a condition; a loop that also reads, runs or moves the file, changes directory, sleeps, or calls code that is not in the file; output that grows from round to round.',
  bad: 'for my $row (@rows) {\n    open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\n    print {$out} "$row\\n";\n}',
  good: 'open my $out, \'>\', $path or die "Cannot write \'$path\': $!";\nfor my $row (@rows) {\n    print {$out} "$row\\n";\n}',
  *check(model) {
    for (const call of fileOpens(model)) {
      const { node, opening } = call;
      const loop = opening.mode?.truncates && isWritten(opening) ? loopAround(node) : undefined;
      const path = loop && isShort(loop) && isMeantToRepeat(model.tree, loop) ? writtenPath(call) : undefined;
      if (
        !loop ||
        !path ||
        statementOf(node).parent !== loop.body ||
        (hasModifier(statementOf(node)) && !conditionAround(node))
      )
        continue;
      if (
        /^\/(?:dev|proc|sys)\//.test(sketchOf(opening.target)) ||
        !expressionsIn(path).every((it) => staysTheSame(model, it, loop))
      )
        continue;
      if (
        leavesAfter(model, loop, call) ||
        writesRunningTotal(model, call, loop) ||
        mayUseEachVersion(model, call, loop)
      )
        continue;
      yield {
        at: headOf(node),
        message:
          "This empties the same file in every round, so only the last round's output is kept. Open it once, before the loop.",
        cause: { at: { start: loop.start, end: loop.body.start }, message: 'The loop is here.' },
      };
    }
  },
};

const changesOf = memoize((model: Model) =>
  memoize(
    ({ references, declaration }: PerlSymbol) =>
      new Reach(
        model,
        references.filter((it) => isModification(it) || it === declaration),
      ),
  ),
);

function staysTheSame(model: Model, piece: Expression, loop: Node): boolean {
  if (!isPlainScalar(piece)) return false;
  return variablesIn(piece).every((variable) => {
    const symbol = model.names.symbols.of(variable);
    if (
      (symbol.isSpecial && !/^.(?:ARGV|ENV|\$)$/.test(symbol.name)) ||
      symbol.name === '$ARGV' ||
      symbol.hasHiddenUses
    )
      return false;
    const isShifted =
      symbol.name === '@ARGV' &&
      findInside(loop, (it) => isCallOf(it, 'shift') || (it.kind === 'readline' && !it.handle)) !== undefined;
    // The options of a script are set once, though through references.
    const isAliased =
      isReferenced(symbol) &&
      !symbol.references.some((it) => it.parent?.parent && rowOf(model.names, it.parent.parent)?.gives === 'options');
    return !isShifted && !isAliased && !changesOf(model)(symbol).isInside(loop);
  });
}

/** A loop that is left once the file is written is a search, or a retry. */
function leavesAfter(model: Model, loop: While | Foreach, call: OpenCall): boolean {
  const { node: open } = call;
  const { onFailure } = model.outcomeOf(call);
  const isOnFailure = (it: Node): boolean =>
    statementOf(it) === statementOf(open) || (onFailure !== undefined && contains(onFailure, it));
  return exitsOf(model, loop).some(
    (it) => stopOf(model, it) !== 'dies' && precedes(model, open, it) && !isOnFailure(it),
  );
}

/** Where each round writes all that there is so far, the last one is enough. */
function writesRunningTotal(model: Model, { opening, node }: OpenCall, loop: While | Foreach): boolean {
  const written = opening.uses.flatMap((use) => {
    const inner = loopAround(use.node);
    return use.access ? variablesIn(inner?.kind === 'foreach' && inner !== loop ? inner.list : use.node) : [];
  });
  // The output may also be worked out, in each round, from a list that grows.
  const lists = variablesIn(loop.body).filter(({ sigil, start }) => sigil === '@' && start > node.end);
  const grows = (it: Node): boolean =>
    it.parent?.kind !== 'foreach' && (it.parent?.kind !== 'assignment' || it.parent.operator !== '=');
  const changes = variablesIn(loop.body).filter(isModification);
  return [...written, ...lists].some((variable) => {
    const { isSpecial, declaration } = model.names.symbols.of(variable);
    const own = changes.filter(({ slot }) => slot === variable.slot);
    if (isSpecial || (declaration && contains(loop, declaration)) || own.some(assignedValue)) return false;
    return own.some((it) => grows(it) && !contains(node, it) && !isCallOf(it.parent, 'chomp'));
  });
}

const otherUses = memoize((model: Model) => {
  const isOther = (call: IoCall): boolean =>
    call.name === '&' ||
    (!call.handle && call.paths.length > 0 && does(call, 'enter', 'move', 'link', 'delete', 'copy', 'convert', 'read'));
  return new Reach(model, [...commands(model), ...model.calls.filter(isOther).map(({ node }) => node)]);
});

const readers = memoize(
  (model: Model) =>
    new Reach(
      model,
      fileOpens(model).flatMap(({ node, opening, sub }) => (sub && !opening.mode?.truncates ? node : [])),
    ),
);

function mayUseEachVersion(model: Model, call: OpenCall, loop: Node): boolean {
  const usesFile = (it: IoCall): boolean =>
    it !== call && it.paths.some(({ value }) => isSameFile(value, call.opening.target));
  const callsReader = findInside(
    loop,
    (it) => it.kind === 'call' && model.names.subCalledBy(it) !== undefined && readers(model).isInside(it),
  );
  return (
    callsIn(model, loop).some(usesFile) ||
    (call.opening.mode?.reads === true &&
      (call.opening.hasUnseenUses || call.opening.uses.some(({ access }) => access === 'read'))) ||
    callsReader !== undefined ||
    otherUses(model).isInside(loop) ||
    mayWait(model, loop, loop) ||
    unseenCode(model).any.isInside(loop)
  );
}
