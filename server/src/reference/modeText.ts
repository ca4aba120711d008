import { MODES, type Mode } from './modes';

interface Span {
  start: number;
  end: number;
}

export interface ModeText {
  mode: Mode;
  /** Where the mode stands in the text. */
  span: Span;
  /** The layers of a three-argument mode, or the path of a two-argument one. */
  rest: string;
}

const MODE = /^(\s*)(\+?(?:<|>>?)(?:&=?)?|-\||\|-)/;

/** Reads the mode at the start of a string, as both forms of `open` do. */
export function readMode(text: string): ModeText | undefined {
  const [whole = '', blanks = '', name = ''] = MODE.exec(text) ?? [];
  const mode = MODES.get(name);
  return mode && { mode, span: { start: blanks.length, end: whole.length }, rest: text.slice(whole.length) };
}

/** The mode of a two-argument `open`, given the constant text at each end of its string. */
export function readTwoArgumentMode(head: string, tail: string): Mode | undefined {
  if (/^\s*\|/.test(head)) return MODES.get('|-');
  return readMode(head)?.mode ?? MODES.get(/\|\s*$/.test(tail) ? '-|' : '<');
}

export interface LayerText extends Span {
  /** With its colon, whether or not that was written. */
  name: string;
  /** What stands in its parentheses, with them. */
  argument: string;
}

export function readLayers(text: string): LayerText[] {
  return Array.from(text.matchAll(/:?([^\s:(]+)(\([^)]*\)?)?/g), (match) => ({
    start: match.index,
    end: match.index + match[0].length,
    name: `:${match[1] ?? ''}`,
    argument: match[2] ?? '',
  }));
}
