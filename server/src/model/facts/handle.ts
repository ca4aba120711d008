import type { Node } from '../../syntax/tree';
import { keep, type Fact } from './fact';
import type { Opening } from './ioCall';

/** What is known of a handle at one point. */
export interface HandleState {
  /** The opens that it may come from; empty if that is unknown. */
  openings: readonly Opening[];
  /** Whether other code may hold it too, so that nothing more can be told. */
  hasEscaped?: boolean;
  /** Whether it was opened on some paths only. */
  isUncertain?: boolean;
  closedBy?: Node;
  /** Whether a `close`, or a failure of its open, may come before. */
  mayBeClosed?: boolean;
  /** A `print` that may be followed by no flush. */
  unflushedBy?: Node;
  /** A read that may have left data in the buffer. */
  bufferedBy?: Node;
  mayAutoflush?: boolean;
  /** Whether it may be free of newline translation. */
  mayBeBinary?: boolean;
  /** Whether anything may have been written to it. */
  mayBeWritten?: boolean;
  wasRead?: boolean;
  wasWritten?: boolean;
  /** A `seek` to somewhere other than the end, with no read since. */
  movedBy?: Node;
  /** An open that emptied this handle's file. */
  clobberedBy?: Node;
}

const MAX_OPENINGS = 4;

export const handleState: Fact<HandleState> = {
  join: joinHandles,
  joinOne: lose,
  // Later uses still belong to the open, though it ran on one path only.
  joinUntouched: (state) =>
    state.openings.length > 0 ? { ...state, closedBy: undefined, isUncertain: true } : undefined,
  unseen: lose,
  returned: keep,
  // Other subs may have flushed, moved or closed it; only how it was opened still holds.
  shared: ({ openings, hasEscaped }) => ({
    openings,
    hasEscaped,
    mayBeClosed: true,
    mayAutoflush: true,
    mayBeBinary: true,
    mayBeWritten: true,
  }),
};

/** Notes that some opens have uses which the flow does not see. */
export function loseSightOf(openings: readonly Opening[]): void {
  for (const opening of openings) opening.hasUnseenUses = true;
}

function lose({ openings }: HandleState): undefined {
  loseSightOf(openings);
}

function joinHandles(a: HandleState, b: HandleState): HandleState {
  if (a === b) return a;
  const all = [...new Set([...a.openings, ...b.openings])];
  const areKnown = a.openings.length > 0 && b.openings.length > 0 && all.length <= MAX_OPENINGS;
  if (!areKnown) loseSightOf(all);
  return {
    openings: areKnown ? all : [],
    hasEscaped: a.hasEscaped ?? b.hasEscaped,
    isUncertain: a.isUncertain ?? b.isUncertain,
    closedBy: b.closedBy && a.closedBy,
    mayBeClosed: a.mayBeClosed ?? b.mayBeClosed,
    unflushedBy: a.unflushedBy ?? b.unflushedBy,
    bufferedBy: a.bufferedBy ?? b.bufferedBy,
    mayAutoflush: a.mayAutoflush ?? b.mayAutoflush,
    mayBeBinary: a.mayBeBinary ?? b.mayBeBinary,
    mayBeWritten: a.mayBeWritten ?? b.mayBeWritten,
    wasRead: a.wasRead && b.wasRead,
    wasWritten: a.wasWritten && b.wasWritten,
    movedBy: b.movedBy && a.movedBy,
    clobberedBy: b.clobberedBy && a.clobberedBy,
  };
}
