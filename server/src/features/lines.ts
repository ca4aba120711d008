import { countWhile } from '../syntax/sorted';
import type { Span } from '../syntax/tree';

/** The lines of a text, counted from 0. As in Perl, only a line feed ends one. */
export class Lines {
  private readonly starts = [0];

  constructor(private readonly text: string) {
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.starts.push(end + 1);
  }

  numberAt(offset: number): number {
    return countWhile(this.starts, (start) => start <= offset) - 1;
  }

  /** The line around an offset, without its line end. */
  around(offset: number): Span {
    const number = this.numberAt(offset);
    const start = this.starts[number] ?? 0;
    const end = (this.starts[number + 1] ?? this.text.length + 1) - 1;
    return { start, end: end > start && this.text.charAt(end - 1) === '\r' ? end - 1 : end };
  }
}
