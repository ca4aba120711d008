import { block } from './build';
import { Scanner, TOO_DEEP } from './scanner';
import { parseStatements } from './statements';
import type { Checkpoint, Span, Tree } from './tree';

/** Reads from where a scanner stands, until its end or until `stopsAt` takes a checkpoint. */
export function read(s: Scanner, stopsAt: (checkpoint: Checkpoint) => boolean = () => false): Tree {
  const { text, pos, end, unparsed, comments, prose, declarations } = s;
  const checkpoints: Checkpoint[] = [];
  const isDone = (): boolean => {
    const checkpoint = s.checkpoint();
    if (!checkpoint) return false;
    if (stopsAt(checkpoint)) return true;
    checkpoints.push(checkpoint);
    return false;
  };
  try {
    return {
      text,
      root: block(pos, s.isOpenEnded ? end + 1 : end, parseStatements(s, false, isDone)),
      heredocs: s.heredocs.map((body) => ({ start: body.start, end: body.end - 1 })),
      unparsed: unparsed.sort((a, b) => a.start - b.start),
      comments,
      prose,
      isTooDeep: false,
      progress: { checkpoints, declarations, wasted: s.wasted },
    };
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    return { ...read(new Scanner(text, end, end, false)), isTooDeep: true };
  }
}

export function startOfCode(text: string): number {
  return text.startsWith('\uFEFF') ? 1 : 0;
}

export function parse(text: string): Tree {
  return read(new Scanner(text, startOfCode(text), text.length, false));
}

/**
 * Parses the code that leads up to a cursor, as if all that is open were closed there.
 * A node that is still open ends one past the span.
 */
export function parseUpToCursor(text: string, span: Span): Tree {
  return read(new Scanner(text, span.start, span.end, true));
}
