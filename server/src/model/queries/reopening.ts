// Whether a handle may be opened under another name than the one that a call gives it.
import { memoize } from '../../common/collections';
import { MODULES } from '../../reference/modules';
import { isCallOf } from '../../syntax/position';
import type { Node, Variable, Word } from '../../syntax/tree';
import { closest, outermost, unwrap } from '../../syntax/walk';
import { handleState } from '../facts/handle';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { assignedValue, isModification } from '../names/references';
import { perSymbol } from '../names/symbols';
import { isNamedInText, symbolTableUses } from './handleNames';
import { hasUnreadOwnModules, isHookedElsewhere, opensElsewhere } from './linking';
import { barewordOf, namedHandleOf } from './openings';
import { precedes } from './order';
import { namedSubAround } from './search';
import { unseenCode } from './unseenCode';

/** Whether an open takes the name of its handle from a value, which may then be any name. */
export const opensByName = memoize(({ calls }: Model) =>
  calls.some(({ opening, handle }) => {
    if (!opening || !handle || handle.value.isNothing || handle.value.get(handleState)) return false;
    const node = unwrap(handle.node);
    if (node.kind === 'variable')
      return node.sigil === '$' && handle.symbol !== undefined && isGivenValue(handle.symbol);
    return /^(?:string|binary|dereference|call|method|logical|do)$/.test(node.kind);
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
        return (before?.hasEscaped ?? (before?.isCopied && before.isUncertain)) ? before.openings : [];
      }),
    ),
);

/** Whether the handle of a call has a copy that is opened again, which opens this one too. */
function isReopenedThroughCopy(model: Model, { handle }: IoCall): boolean {
  return handle?.state?.openings.some((opening) => reopenedCopies(model).has(opening)) ?? false;
}

/** `"$fh"` is of use only as the name of a handle. With that, or with `*$fh`, any code can open or tie it. */
const isGivenAway = perSymbol(({ references }) =>
  references.some(({ parent }) => (parent?.kind === 'string' ? parent.parts.length === 1 : parent && isGlob(parent))),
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

/** Whether a bareword or its glob is ever kept or chosen as a value, which an open of any expression may then get. */
const isUsedAsValue = perSymbol(({ references }) =>
  references.some((it) => {
    const { parent } = outermost(it.parent && isGlob(it.parent) ? it.parent : it);
    if (it.kind === 'word') return parent?.kind === 'ternary';
    return parent?.kind !== 'declaration' && parent?.parent?.kind !== 'declaration' && !isBuiltinOnHandle(parent);
  }),
);

const isBuiltinOnHandle = (node: Node | undefined): boolean =>
  isCallOf(node, 'open', 'close', 'binmode', 'flock', 'seek', 'read', 'readline', 'eof', 'fileno');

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

const opensExpression = memoize(
  (model: Model) =>
    [...openersOfNamed(model)].some((symbol) => !symbol?.name.startsWith('*')) ||
    model.calls.some(({ opening, handle }) => opening && handle?.value.text),
);

/** Whether an open is given a handle that may be a copy of any other. */
const opensUnknown = memoize(({ calls }: Model) =>
  calls.some(
    ({ opening, handle }) =>
      opening &&
      handle &&
      !handle.value.isNothing &&
      !handle.symbol?.name.startsWith('*') &&
      handle.symbol?.declaration &&
      !handle.value.get(handleState),
  ),
);

/** The walk takes no module to touch a script's barewords and package variables. One of the project's own may. */
function mayModuleReopen(model: Model, handle: Variable | Word, earlier: Node, later: Node): boolean {
  if (isHookedElsewhere(model, handle)) return true;
  if (!hasUnreadOwnModules(model) && opensElsewhere(model, handle).length === 0) return false;
  const sub = namedSubAround(later);
  const isStraight = precedes(model, earlier, later) && earlier.end <= later.start;
  const runsIt = !isStraight || unseenCode(model).any.isFrom(sub, { start: earlier.end, end: later.start });
  return runsIt && !model.names.loadsOtherFiles;
}

/**
 * Whether the handle of a call may not be as an earlier call left it: it is opened again through a copy, its glob or
 * its name.
 */
export function mayDifferSince(model: Model, earlier: Node, call: IoCall): boolean {
  const symbol = call.handle?.symbol;
  if (isReopenedThroughCopy(model, call)) return true;
  if (call.handle?.state?.isCopied && opensExpression(model) && opensUnknown(model)) return true;
  const before = model.callAt(earlier);
  const named = namedHandleOf(model, call) ?? (before && namedHandleOf(model, before));
  if (named && mayModuleReopen(model, named, earlier, call.node)) return true;
  if (symbol?.name.startsWith('$')) {
    const openers = standsForBareword(symbol) ? openersOfNamed(model) : undefined;
    return isGivenAway(symbol) || (openers !== undefined && openers.size > Number(openers.has(symbol)));
  }
  if (symbol && isUsedAsValue(symbol) && opensExpression(model)) return true;
  const word = barewordOf(model, call);
  if (word && symbolTableUses(model).length > 0) return true;
  const takesNames = opensExpression(model) || [...model.names.modules].some((it) => MODULES.get(it)?.takesHandleNames);
  return word !== undefined && takesNames && isNamedInText(model, word.name);
}
