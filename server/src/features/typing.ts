// What to show while a statement is typed. Half a statement is mostly wrong, and it also changes how the next one
// reads, so until it ends the findings stay as they were before it began.
import { changeBetween } from '../syntax/change';
import type { Span } from '../syntax/tree';
import { statementBeingTyped } from './cursor';
import type { PerlDocument } from './document';
import { noticesIn, type Notice } from './notices';

/** A key, a pair of brackets, a line break with its indent, or a word from the list of completions. */
const ONE_STROKE = /^(?:.{0,2}|\s+|[$@%]?[\w:]+)$/su;

const overlaps = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

/** Follows the edits of one document. */
export class Typing {
  /** Where the last stroke left the cursor; nothing after any other kind of change. */
  private cursor: number | undefined;
  private statement: Span | undefined;
  /** What was shown outside the statement or before it began, moved along with the text. */
  private settled: Notice[] = [];

  constructor(private text: string) {}

  follow(text: string): void {
    if (text === this.text) return;
    const { start, end } = changeBetween(this.text, text);
    const growth = text.length - this.text.length;
    const inserted = text.slice(start, end);
    const removed = inserted.length - growth;
    const isStroke = ONE_STROKE.test(inserted) && (removed <= 2 || (inserted.length === 1 && removed < 100));
    // The editor closes a bracket or a quote by itself, and leaves the cursor inside.
    this.cursor = isStroke ? end - Number(/^(?:\(\)|\[\]|\{\}|''|"")$/.test(inserted)) : undefined;
    this.text = text;
    const move = (span: Span | undefined): void => {
      if (span && span.start >= start) span.start = Math.max(span.start + growth, start);
      if (span && span.end > start) span.end = Math.max(span.end + growth, start);
    };
    move(this.statement);
    for (const { at, cause } of this.settled) {
      move(at);
      move(cause?.at);
    }
  }

  rest(): void {
    this.cursor = undefined;
  }

  /** What to show for the text that was last followed, and whether a rest would show something else. */
  noticesOf(document: PerlDocument): { notices: Notice[]; isHeld: boolean } {
    const { cursor, settled, statement: earlier } = this;
    const fresh = noticesIn(document);
    if (cursor === undefined) return this.settle(fresh, false);
    const places = new Set(settled.map(({ rule, at }) => `${rule?.id ?? ''} ${String(at.start)}`));
    const isDue = ({ rule, at, awaitsMore }: Notice): boolean =>
      !awaitsMore || places.has(`${rule?.id ?? ''} ${String(at.start)}`);
    const statement = statementBeingTyped(document, cursor);
    if (!statement) return this.settle(fresh.filter(isDue), !fresh.every(isDue));
    if (earlier && !overlaps(earlier, statement)) {
      const due = fresh.filter((it) => overlaps(earlier, it.at) && isDue(it));
      this.settled = [...settled.filter(({ at }) => !overlaps(earlier, at)), ...due];
    }
    this.statement = { start: statement.start, end: statement.end };
    // In a statement that is being mended, a finding goes as soon as it can.
    const hadHere = new Set(this.settled.filter(({ at }) => isInside(statement, at)).map(({ rule }) => rule));
    const notices = [
      ...this.settled.filter(({ at }) => !isInside(statement, at)),
      ...fresh.filter(({ at, rule }) => isInside(statement, at) && rule && hadHere.has(rule)),
    ];
    return { notices: notices.sort((a, b) => a.at.start - b.at.start), isHeld: true };
  }

  private settle(notices: Notice[], isHeld: boolean): { notices: Notice[]; isHeld: boolean } {
    this.settled = notices;
    this.statement = undefined;
    return { notices, isHeld };
  }
}

function isInside(statement: Span, { start }: Span): boolean {
  return statement.start <= start && start <= statement.end;
}
