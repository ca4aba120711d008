import type { PerlDocument } from '../features/document';
import type { ExternalPlace } from '../model/queries/values';
import { countWhile } from '../syntax/sorted';
import type { Span } from '../syntax/tree';

/** Lines and columns count from 1, and a column counts characters. The end is exclusive. */
export interface Place {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export function placesIn(document: PerlDocument): (span: Span) => Place {
  let pairs: number[] | undefined;
  const charactersBefore = (offset: number): number => {
    pairs ??= Array.from(document.text.matchAll(/[\ud800-\udbff][\udc00-\udfff]/g), ({ index }) => index);
    return offset - countWhile(pairs, (index) => index < offset);
  };
  const columnOf = (offset: number): number =>
    charactersBefore(offset) - charactersBefore(document.lines.around(offset).start) + 1;
  return ({ start, end }) => ({
    line: document.lines.numberAt(start) + 1,
    column: columnOf(start),
    endLine: document.lines.numberAt(end) + 1,
    endColumn: columnOf(end),
  });
}

export function placeOfFar({ location, line, column, length }: ExternalPlace): Place & { location: string } {
  return { location, line: line + 1, column: column + 1, endLine: line + 1, endColumn: column + 1 + length };
}
