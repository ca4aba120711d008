import type { Arity } from './keywords';
import { NEVER_IN_WORDS, SKIPPED } from './lookalikes';
import type { Checkpoint, Span } from './tree';

/** Far above real code, and well below what the call stack holds. */
export const MAX_NESTING = 500;

/** So many characters may be read in vain in a text of any length. */
export const FREE_WASTE = 1_000_000;

// Made once: a stack trace for every half-typed statement would cost more than the parse.
export const SYNTAX_ERROR = new Error('syntax error');
export const TOO_DEEP = new Error('nested too deeply');

/** A pattern that looks ahead over layout, in which each `\s` may also be a comment. */
export function overComments({ source, flags }: RegExp): RegExp {
  return new RegExp(source.replaceAll('\\s', '(?:\\s|#[^\\n]*\\n)'), flags);
}

const NEWLINE = 10;
const SPACE = 32;
const HASH = 35;
const APOSTROPHE = 39;
const COLON = 58;
const EQUALS = 61;
const NO_BREAK_SPACE = 160;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isWordStart(code: number): boolean {
  return (
    (code >= 97 && code <= 122) ||
    (code >= 65 && code <= 90) ||
    code === 95 ||
    (code >= 0xc0 && !NEVER_IN_WORDS.has(code))
  );
}

export function isWordPart(code: number): boolean {
  return isWordStart(code) || isDigit(code);
}

/** A position in the text, and all that lies between tokens: blanks, comments, POD and heredoc bodies. */
export class Scanner {
  pos: number;
  depth = 0;
  /** Characters read for statements that then failed, which bounds the cost of recovery. */
  wasted = 0;
  readonly unparsed: Span[] = [];
  readonly comments: Span[] = [];
  readonly prose: Span[] = [];
  /** The line break after each `<<X`, and where the code goes on after its body. */
  readonly heredocs: Span[] = [];
  /** Subs and constants declared so far, since they decide how the next token is read. */
  readonly declared = new Map<string, Arity>();
  readonly declarations: [string, Arity][] = [];

  constructor(
    readonly text: string,
    start: number,
    public end: number,
    /** Whether the end of the text closes whatever is open, as it does at the cursor. */
    readonly isOpenEnded: boolean,
  ) {
    this.pos = start;
  }

  /** The character code at an offset, or 0 past the end. */
  codeAt(offset: number): number {
    return offset < this.end ? this.text.charCodeAt(offset) : 0;
  }

  charAt(offset: number): string {
    return offset < this.end ? this.text.charAt(offset) : '';
  }

  /** Moves to the next token and gives its first character, or '' at the end. */
  peek(): string {
    this.skipBlanks();
    return this.charAt(this.pos);
  }

  private skipBlanks(): void {
    const { text } = this;
    let pos = this.pos;
    while (pos < this.end) {
      const code = text.charCodeAt(pos);
      if (code === NEWLINE) pos = this.afterLineBreak(pos);
      else if (code <= SPACE) pos++;
      else if (code === HASH) pos = this.skipComment(pos);
      else if (code === EQUALS && this.startsPod(pos)) pos = this.skipPod(pos);
      else if (code >= NO_BREAK_SPACE && SKIPPED.has(code)) pos++;
      else break;
    }
    this.pos = pos;
  }

  at(token: string): boolean {
    this.skipBlanks();
    return this.continuesWith(token);
  }

  /** Whether a token stands at the very position. */
  continuesWith(token: string): boolean {
    for (let i = 0; i < token.length; i++) if (this.codeAt(this.pos + i) !== token.charCodeAt(i)) return false;
    return true;
  }

  eat(token: string): boolean {
    if (!this.at(token)) return false;
    this.pos += token.length;
    return true;
  }

  /** Consumes a closing token and gives the offset after it: one past the end, if the end stands in for it. */
  expect(token: string): number {
    if (this.eat(token)) return this.pos;
    if (this.isOpenEnded && this.peek() === '') return this.end + 1;
    throw SYNTAX_ERROR;
  }

  /** What a sticky pattern matches at an offset. It consumes nothing. */
  match(pattern: RegExp, from = this.pos): string | undefined {
    pattern.lastIndex = from;
    if (!pattern.test(this.text) || pattern.lastIndex > this.end) return undefined;
    return this.text.slice(from, pattern.lastIndex);
  }

  /** Where a name with `::` in it ends. `'` is the old spelling of `::`. */
  nameEnd(from: number, allowsApostrophe = false): number {
    let pos = from;
    for (;;) {
      const code = this.codeAt(pos);
      if (isWordPart(code)) pos++;
      else if (code === COLON && this.codeAt(pos + 1) === COLON) pos += 2;
      else if (allowsApostrophe && code === APOSTROPHE && isWordStart(this.codeAt(pos + 1))) pos++;
      else return pos;
    }
  }

  /** The next token if it is a word, else ''. */
  peekWord(): string {
    this.peek();
    return isWordStart(this.codeAt(this.pos)) ? this.text.slice(this.pos, this.nameEnd(this.pos)) : '';
  }

  eatWord(name: string): boolean {
    if (!this.at(name) || isWordPart(this.codeAt(this.pos + name.length))) return false;
    this.pos += name.length;
    return true;
  }

  readName(): string {
    this.peek();
    const start = this.pos;
    this.pos = this.nameEnd(start, true);
    return this.text.slice(start, this.pos);
  }

  /** Whether a token follows the given offset. It consumes nothing. */
  isFollowedBy(offset: number, token: string): boolean {
    const { pos } = this;
    this.pos = offset;
    const found = this.at(token);
    this.pos = pos;
    return found;
  }

  lineEnd(from: number): number {
    const lineBreak = this.text.indexOf('\n', from);
    return lineBreak < 0 ? this.text.length : lineBreak;
  }

  /** Where the next line of code starts, which is after any heredoc bodies. */
  afterLineBreak(lineBreak: number): number {
    for (let i = this.heredocs.length - 1; i >= 0; i--) {
      const heredoc = this.heredocs[i];
      if (!heredoc || heredoc.start < lineBreak) break;
      if (heredoc.start === lineBreak) return heredoc.end;
    }
    return lineBreak + 1;
  }

  /** Reads part of the text as if it were all, and comes back. */
  within<T>(span: Span, read: () => T): T {
    const { pos, end } = this;
    this.pos = span.start;
    this.end = span.end;
    try {
      return read();
    } finally {
      this.pos = pos;
      this.end = end;
    }
  }

  declare(name: string, arity: Arity): void {
    this.declared.set(name, arity);
    this.declarations.push([name, arity]);
  }

  /** Nothing while something further on has been noted already, such as the body of a heredoc. */
  checkpoint(): Checkpoint | undefined {
    const { pos, heredocs, comments, prose, unparsed } = this;
    const isAhead = (spans: Span[]): boolean => (spans.at(-1)?.end ?? 0) > pos;
    if (isAhead(heredocs) || isAhead(comments) || isAhead(prose) || isAhead(unparsed)) return undefined;
    return { start: pos, declarations: this.declarations.length, wasted: this.wasted };
  }

  descend(): void {
    this.depth++;
    this.checkDepth();
  }

  checkDepth(): void {
    if (this.depth > MAX_NESTING) throw TOO_DEEP;
  }

  /** Forgets what was noted from an offset on, so that the text there can be read afresh. */
  rewind(offset: number, depth: number, heredocCount: number): void {
    this.wasted += this.pos - offset;
    this.pos = offset;
    this.depth = depth;
    this.heredocs.length = heredocCount;
    for (const spans of [this.unparsed, this.comments, this.prose]) {
      while ((spans.at(-1)?.start ?? -1) >= offset) spans.pop();
    }
  }

  /** True once broken text has been read so often that reading it again would not stay linear. */
  get isOverBudget(): boolean {
    return this.wasted > 8 * this.text.length + FREE_WASTE;
  }

  private skipComment(start: number): number {
    const end = Math.min(this.lineEnd(start), this.end);
    noteOnce(this.comments, start, end);
    return end;
  }

  private startsPod(pos: number): boolean {
    return (pos === 0 || this.text.charCodeAt(pos - 1) === NEWLINE) && /[a-z]/i.test(this.charAt(pos + 1));
  }

  private skipPod(start: number): number {
    let cut = this.text.indexOf('\n=cut', start);
    while (cut >= 0 && /[a-z]/i.test(this.text.charAt(cut + 5))) cut = this.text.indexOf('\n=cut', cut + 1);
    const end = Math.min(cut < 0 ? this.end : this.lineEnd(cut + 1), this.end);
    noteOnce(this.prose, start, end);
    return end;
  }
}

// Looking ahead passes over the same text twice.
function noteOnce(spans: Span[], start: number, end: number): void {
  const last = spans.length > 0 ? spans[spans.length - 1] : undefined;
  if (!last || last.start < start) spans.push({ start, end });
}
