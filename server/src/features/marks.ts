import type { Span } from '../syntax/tree';
import type { PerlDocument } from './document';
import type { Finding } from './findings';

export type MarkedLine = [before: string, marked: string, after: string];

/** What a baseline knows a finding by. */
export interface Marks {
  rule: string;
  excerpt: MarkedLine;
  /** The lines of the other places where it shows. */
  otherLines: readonly string[];
}

const MAX_OTHER_LINES = 50;

/** The line of a finding, cut to a readable length. Stored baselines depend on where it is cut. */
function excerptOf({ text, lines }: PerlDocument, { start, end }: Span): MarkedLine {
  const line = lines.around(start);
  const from = Math.max(line.start, start - 120);
  const until = Math.min(line.end, end, start + 120);
  const to = Math.min(line.end, until + 120);
  return [
    (from > line.start ? '...' : '') + text.slice(from, start),
    text.slice(start, until),
    text.slice(until, to) + (to < line.end ? '...' : ''),
  ];
}

export function marksOf(document: PerlDocument, { rule, at, alsoAt = [] }: Finding): Marks {
  return {
    rule: rule.id,
    excerpt: excerptOf(document, at),
    otherLines: alsoAt.slice(0, MAX_OTHER_LINES).map((it) => excerptOf(document, it).join('')),
  };
}
