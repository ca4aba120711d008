// Whether a handle may be opened under another name than the one that a call gives it.
import { memoize } from '../../common/collections';
import { assignmentOf, isCallOf } from '../../syntax/surroundings';
import type { Node } from '../../syntax/tree';
import { closest, unwrap } from '../../syntax/walk';
import { handleState } from '../facts/handle';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { assignedValue, isModification } from '../names/references';
import { perSymbol } from '../names/symbols';
import { isNamedInText } from './barewords';
import { barewordOf } from './openings';

/** Whether an open takes the name of its handle from a value, which may then be any name. */
export const opensByName = memoize(({ calls }: Model) =>
  calls.some(({ opening, handle }) => {
    if (!opening || !handle || handle.value.isNothing || handle.value.get(handleState)) return false;
    const node = unwrap(handle.node);
    if (node.kind === 'variable')
      return node.sigil === '$' && handle.symbol !== undefined && isGivenValue(handle.symbol);
    return node.kind === 'string' || node.kind === 'binary' || node.kind === 'dereference';
  }),
);

const isGivenValue = perSymbol(({ references }) =>
  references.some(
    (it) =>
      isModification(it) &&
      !isCallOf(
        closest(it, ({ kind }) => kind !== 'declaration'),
        'open',
        'sysopen',
        'opendir',
      ),
  ),
);

const reopenedCopies = memoize(
  ({ calls }: Model) =>
    new Set(
      calls.flatMap(({ opening, handle }) => {
        const before = opening && handle?.value.get(handleState);
        return before?.hasEscaped ? before.openings : [];
      }),
    ),
);

/** Whether the handle of a call has a copy that is opened again, which opens this one too. */
function isReopenedThroughCopy(model: Model, { handle }: IoCall): boolean {
  return handle?.state?.openings.some((opening) => reopenedCopies(model).has(opening)) ?? false;
}

/** `"$fh"` is of use only if the variable holds the name of a handle, which any code can then open. */
const isPassedAsName = perSymbol(({ references }) =>
  references.some(({ parent }) => parent?.kind === 'string' && parent.parts.length === 1),
);

const isGlob = (node: Node): boolean =>
  node.kind === 'unary' && node.operator === '\\' ? isGlob(node.operand) : 'sigil' in node && node.sigil === '*';

/** Whether a variable is set to the name or the glob of a handle, and so is not the only way to it. */
const standsForBareword = perSymbol(({ references }) =>
  references.some((it) => {
    const value = assignedValue(it);
    if (value?.kind === 'string') return value.parts.length > 0;
    return value !== undefined && (value.kind === 'binary' || value.kind === 'word' || isGlob(value));
  }),
);

const isGlobKept = perSymbol(({ references }) =>
  references.some((it) => isGlob(it) && assignmentOf(it.parent && isGlob(it.parent) ? it.parent : it)),
);

/** The variables and barewords whose opens may reach a handle that has a name. */
const openersOfNamed = memoize(
  ({ calls }: Model) =>
    new Set(
      calls.flatMap(({ opening, handle }) => {
        const isOwn = handle?.symbol?.name.startsWith('$') && !isGivenValue(handle.symbol);
        return opening && handle && !isOwn ? [handle.symbol] : [];
      }),
    ),
);

const opensGivenVariable = memoize((model: Model) =>
  [...openersOfNamed(model)].some((symbol) => !symbol?.name.startsWith('*')),
);

/** Whether the handle of a call may have been opened again without a word of it: through a copy, its glob or its name. */
export function mayBeReopened(model: Model, call: IoCall): boolean {
  const symbol = call.handle?.symbol;
  if (isReopenedThroughCopy(model, call)) return true;
  if (symbol?.name.startsWith('$')) {
    const openers = standsForBareword(symbol) ? openersOfNamed(model) : undefined;
    return isPassedAsName(symbol) || (openers !== undefined && openers.size > Number(openers.has(symbol)));
  }
  if (symbol && isGlobKept(symbol) && opensGivenVariable(model)) return true;
  const word = barewordOf(model, call);
  return word !== undefined && opensByName(model) && isNamedInText(model, word.name);
}
