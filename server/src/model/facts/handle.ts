import type { Node } from '../../syntax/tree';
import type { Coding } from './encoding';
import { exported } from './export';
import type { Fact } from './fact';
import type { Opening } from './ioCall';
import { Value } from './value';

/** What is known of a handle at one point. */
export interface HandleState {
  /** The opens that it may come from; empty if that is unknown. */
  openings: readonly Opening[];
  /** Whether other code may hold it too, so that nothing more can be told. */
  hasEscaped?: boolean;
  /** Whether it was opened on some paths only. */
  isUncertain?: boolean;
  closedBy?: Node;
  /** The `close` that ends each round of a loop that the open is outside. */
  closedInRoundBefore?: Node;
  /** Whether a `close`, or a failure of its open, may come before. */
  mayBeClosed?: boolean;
  /** A `print` that may be followed by no flush, unless another path closes the handle. */
  unflushedBy?: Node;
  /** A read that may have left data in the buffer. */
  bufferedBy?: Node;
  mayAutoflush?: boolean;
  /** Whether it may be free of newline translation. */
  mayBeBinary?: boolean;
  /** What its layers make of the data. */
  coding?: Coding;
  /** Whether anything may have been written to it. */
  mayBeWritten?: boolean;
  wasRead?: boolean;
  wasWritten?: boolean;
  /** A `seek` to somewhere other than the end, with no read since. */
  movedBy?: Node;
  /** The read that came to the end of the input, with no `seek` since. */
  exhaustedBy?: Node;
  /** The read that did so in the round before, of a loop that the open is outside. */
  mayBeSpentBy?: Node;
  /** An open that emptied this handle's file. */
  clobberedBy?: Node;
  /** Whether it came through a field or a method, which a subclass may fill or override. */
  isFromObject?: boolean;
  /** Whether it has had more than one holder. Its state is then kept in `sharedState`, and this is only a copy of that. */
  isCopied?: boolean;
  /** The file that it is open on. */
  path?: Value;
}

const MAX_OPENINGS = 4;

export const handleState: Fact<HandleState> = {
  join: joinHandles,
  joinOne: lose,
  // Later uses still belong to the open, though it ran on one path only.
  joinUntouched: (state) =>
    state.openings.length > 0 ? { ...state, closedBy: undefined, isUncertain: true } : undefined,
  unseen(state) {
    lose(state);
    return state.openings.length > 0
      ? { ...blurred(state), closedBy: undefined, mayBeClosed: true, isUncertain: true }
      : undefined;
  },
  returned: (state, _result, each) => ({ ...state, path: state.path && each(state.path) }),
  exported: (state, exporter) => ({
    ...blurred(state),
    openings: state.openings.map((opening) => exporter.opening(opening)),
    closedBy: state.closedBy && exporter.node(state.closedBy, 'close'),
    path: state.path && exported(state.path, exporter),
  }),
  shared: (state) => ({ ...blurred(state), closedBy: undefined, mayBeClosed: true }),
  matters: ({ openings, closedBy }) => openings.length > 0 || closedBy !== undefined,
};

/** No variable has it: a handle with several holders has a slot of its own in the state, found by its key. */
export const sharedState: Fact<HandleState> = {
  join: (a, b) => joinHandles(a, b, true),
  joinOne: (state) => ({ ...state, isUncertain: true }),
};

/** A handle after other code has used it, and so may have flushed it or moved in its file. */
export function blurred(state: HandleState): HandleState {
  const { openings, hasEscaped, isUncertain, isFromObject, isCopied, path, closedBy, mayBeClosed } = state;
  const uses = { mayAutoflush: true, mayBeBinary: true, mayBeWritten: true };
  return { openings, hasEscaped, isUncertain, isFromObject, isCopied, path, closedBy, mayBeClosed, ...uses };
}

let lost: Set<Opening> | undefined;

/** The opens that an action loses sight of. An open outlives a version of the text, so nothing is written on it. */
export function lossesDuring(action: () => void): Set<Opening> {
  const outer = lost;
  const own = new Set<Opening>();
  lost = own;
  try {
    action();
  } finally {
    lost = outer;
  }
  return own;
}

/** Notes that some opens have uses which the flow does not see. */
export function loseSightOf(openings: readonly Opening[]): void {
  for (const opening of openings) lost?.add(opening);
}

function lose({ openings }: HandleState): undefined {
  loseSightOf(openings);
}

export function joinHandles(a: HandleState, b: HandleState, isSameHandle: boolean): HandleState {
  if (a === b && (isSameHandle || !a.isCopied)) return a;
  const isCopied = a.isCopied ?? b.isCopied;
  const all = a.openings === b.openings ? a.openings : [...new Set([...a.openings, ...b.openings])];
  const areKnown = a.openings.length > 0 && b.openings.length > 0 && all.length <= MAX_OPENINGS;
  if (!areKnown) loseSightOf(all);
  return {
    openings: areKnown ? all : [],
    // What is done to one of two handles through another holder can no longer be told.
    hasEscaped: a.hasEscaped ?? b.hasEscaped ?? (isSameHandle ? undefined : isCopied),
    isCopied,
    path: a.path?.key === b.path?.key ? a.path : undefined,
    isUncertain: a.isUncertain ?? b.isUncertain,
    isFromObject: a.isFromObject ?? b.isFromObject,
    closedBy: b.closedBy && a.closedBy,
    closedInRoundBefore: b.closedInRoundBefore && a.closedInRoundBefore,
    mayBeClosed: a.mayBeClosed ?? b.mayBeClosed,
    // Code that closes the handle on one path has its reason to leave it open on the other.
    unflushedBy: (a.closedBy ?? b.closedBy) ? undefined : (a.unflushedBy ?? b.unflushedBy),
    bufferedBy: a.bufferedBy ?? b.bufferedBy,
    mayAutoflush: a.mayAutoflush ?? b.mayAutoflush,
    mayBeBinary: a.mayBeBinary ?? b.mayBeBinary,
    coding: a.coding === b.coding ? a.coding : undefined,
    mayBeWritten: a.mayBeWritten ?? b.mayBeWritten,
    wasRead: a.wasRead && b.wasRead,
    wasWritten: a.wasWritten && b.wasWritten,
    exhaustedBy: b.exhaustedBy && a.exhaustedBy,
    mayBeSpentBy: a.mayBeSpentBy ?? b.mayBeSpentBy,
    movedBy: b.movedBy && a.movedBy,
    clobberedBy: b.clobberedBy && a.clobberedBy,
  };
}
