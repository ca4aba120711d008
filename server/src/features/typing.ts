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

/** After a comma, an operator or a mode, more has to come. */
const DANGLES = /(?:[,(=.|&]|\b(?:or|and|if|unless|my)|['"]\s*\+?[<>|-]+[\w:()-]*['"]?)\s*$/;

/** Whether a statement could end as it stands: it has its end already, or is the last thing in the file and parses. */
function couldEnd({ text, model }: PerlDocument, statement: Span, cursor: number): boolean {
  if (DANGLES.test(text.slice(Math.max(statement.start, cursor - 60), cursor))) return false;
  if (/[;{}]/.test(text.slice(cursor, statement.end))) return true;
  return (
    text.length - cursor < 100 &&
    text.slice(cursor).trim() === '' &&
    !model.tree.unparsed.some((it) => overlaps(it, statement))
  );
}

/** Follows the edits of one document. */
export class Typing {
  /** Where the last stroke left the cursor; nothing after any other kind of change. */
  private cursor: number | undefined;
  /** Where the cursor has been seen since. To type over a closing quote moves it, and changes no text. */
  private seenAt: number | undefined;
  private isPaused = false;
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
    this.isPaused = false;
    this.seenAt = undefined;
    const move = (span: Span | undefined): void => {
      if (span && span.start >= start) span.start = Math.max(span.start + growth, start);
      if (span && span.end > start) span.end = Math.max(span.end + growth, start);
    };
    move(this.statement);
    for (const { at, related = [] } of this.settled) {
      move(at);
      for (const it of related) move(it.at);
    }
  }

  rest(): void {
    this.cursor = undefined;
  }

  /** No key has come for a while. */
  pause(): void {
    this.isPaused = true;
  }

  /** Tells whether findings are held back that this move may release. */
  moveTo(offset: number): boolean {
    if (offset === this.seenAt) return false;
    this.seenAt = offset;
    return this.isPaused && this.statement !== undefined;
  }

  /** What to show for the text that was last followed, and whether a pause would show something else. */
  noticesOf(document: PerlDocument, fresh = noticesIn(document)): { notices: Notice[]; isHeld: boolean } {
    const { cursor, settled, statement: earlier } = this;

    if (cursor === undefined) return this.settle(fresh, false);
    const places = new Set(settled.map(({ rule, at }) => `${rule?.id ?? ''} ${String(at.start)}`));
    const isDue = ({ rule, at, awaitsMore }: Notice): boolean =>
      !awaitsMore || places.has(`${rule?.id ?? ''} ${String(at.start)}`);
    const statement = statementBeingTyped(document, cursor);
    const { seenAt: at = cursor } = this;
    const isLeft = !statement || !isInside(statement, { start: at, end: at });
    if (this.isPaused && (isLeft || couldEnd(document, statement, Math.max(at, cursor)))) {
      this.rest();
      return this.settle(fresh, false);
    }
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
    return { notices: notices.sort((a, b) => a.at.start - b.at.start), isHeld: !this.isPaused };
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
