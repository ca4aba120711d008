import type { Block, Expression } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import { contents, mapContents } from '../facts/contents';
import { handleState, loseSightOf, sharedState, type HandleState } from '../facts/handle';
import type { HandleUse } from '../facts/ioCall';
import { referent } from '../facts/reference';
import { Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { Flow } from './flow';
import { loseInputs } from './inputs';
import { disturbSymbol, giveAway, symbolOf } from './places';

// A handle is the open that made it, whatever holds it. While it has one holder, its state lies in that variable.
// Once it is copied, the state moves to a slot of its own, which all the holders read.

/** Gives a handle a new state, for every holder. */
export function setHandle(
  flow: Flow,
  { symbol, value }: Pick<HandleUse, 'symbol' | 'value'>,
  state: HandleState,
): Value {
  const after = value.with(handleState, state);
  if (state.isCopied && state.isUncertain) loseCopies(flow, state);
  else if (state.isCopied) {
    flow.sharedHandles.add(value.key);
    flow.put(value.key, sharedState, state);
  }
  if (symbol && (state.closedBy ?? state.hasEscaped)) flow.write(symbol, after);
  else if (symbol) flow.refine(symbol, after);
  return after;
}

/** Something is done through a holder that may have any handle of these opens. */
export function loseCopies(flow: Flow, { openings, isCopied }: HandleState): void {
  for (const key of isCopied ? flow.sharedHandles : []) {
    const state = flow.at(key)?.get(sharedState);
    if (state?.openings.some((it) => openings.includes(it)))
      flow.put(key, sharedState, { openings: state.openings, isCopied, hasEscaped: true });
  }
}

/** The value that a second holder gets. Code that is not seen can reach a shared variable, so there it escapes. */
export function copyHandle(flow: Flow, value: Value, source?: Expression, target?: PerlSymbol): Value {
  const state = value.get(handleState);
  if (!state || state.hasEscaped) return value;
  const symbol = source && symbolOf(flow, source);
  if (symbol && (flow.isExposed(symbol) || symbol.name.startsWith('*') || (target && flow.isExposed(target))))
    return letEscape(flow, value, source);
  loseSightOf(state.openings);
  if (target && flow.isExposed(target)) loseCopies(flow, state);
  if (state.isUncertain) return value;
  return setHandle(flow, { symbol, value }, { ...state, isCopied: true });
}

/** Notes that a value has gone where the flow cannot follow, and gives it as it is known from there on. */
export function letEscape(flow: Flow, value: Value, holder?: Expression): Value {
  if (!value.known) return value;
  loseInputs(flow, value);
  const fields = value.get(contents)?.fields;
  if (fields?.size) for (const inner of fields.values()) letEscape(flow, inner);
  if (holder) giveAway(flow, holder, value);
  const target = value.get(referent);
  if (target) disturbSymbol(flow, target);
  const state = value.get(handleState);
  if (!state) return value;
  const { openings, isCopied } = state;
  loseSightOf(openings);
  if (state.hasEscaped ?? state.isUncertain) loseCopies(flow, state);
  return setHandle(flow, { symbol: holder && symbolOf(flow, holder), value }, { openings, isCopied, hasEscaped: true });
}

/** A value as it goes to a caller: with the last state of each handle in it. */
export function asItLeaves(flow: Flow, from: Value, depth = 2): Value {
  const value = flow.current(from);
  loseSightOf(value.get(handleState)?.openings ?? []);
  const known = depth > 0 ? value.get(contents) : undefined;
  return known
    ? value.with(
        contents,
        mapContents(known, (it) => asItLeaves(flow, it, depth - 1)),
      )
    : value;
}

/** A value after a block that may have died before any of its closes. It is the same one if that changes nothing. */
export function withoutClosesIn(block: Block, value: Value): Value {
  let result = value;
  for (const fact of [handleState, sharedState]) {
    const state = value.get(fact);
    if (state?.closedBy && contains(block, state.closedBy))
      result = result.with(fact, { ...state, closedBy: undefined });
  }
  const known = value.get(contents);
  const holdsClosed = known && [...known.fields.values()].some((it) => withoutClosesIn(block, it) !== it);
  return holdsClosed
    ? result.with(
        contents,
        mapContents(known, (it) => withoutClosesIn(block, it)),
      )
    : result;
}
