import { block } from './build';
import { Scanner, TOO_DEEP } from './scanner';
import { parseStatements } from './statements';
import type { Span, Tree } from './tree';

function read(s: Scanner): Tree {
  const { text, pos, end, unparsed, comments, prose } = s;
  try {
    const root = block(pos, s.isOpenEnded ? end + 1 : end, parseStatements(s, false));
    const heredocs = s.heredocs.map((body) => ({ start: body.start, end: body.end - 1 }));
    return {
      text,
      root,
      heredocs,
      unparsed: unparsed.sort((a, b) => a.start - b.start),
      comments,
      prose,
      isTooDeep: false,
    };
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    return { text, root: block(pos, end, []), unparsed: [], comments: [], prose: [], heredocs: [], isTooDeep: true };
  }
}

export function parse(text: string): Tree {
  return read(new Scanner(text, text.startsWith('\uFEFF') ? 1 : 0, text.length, false));
}

/**
 * Parses the code that leads up to a cursor, as if all that is open were closed there.
 * A node that is still open ends one past the span.
 */
export function parseUpToCursor(text: string, span: Span): Tree {
  return read(new Scanner(text, span.start, span.end, true));
}
