import { OF_COMMANDS } from './messages/commands';
import { OF_HANDLES } from './messages/handles';
import type { Message } from './messages/message';
import { OF_MODULES } from './messages/modules';
import { OF_OPENING } from './messages/opening';
import { REASONS } from './messages/reasons';
import { OF_TEXT } from './messages/text';

export type { Message };

const OWN = [...OF_HANDLES, ...OF_OPENING, ...OF_TEXT, ...OF_COMMANDS, ...OF_MODULES];

export const MESSAGES = [...OWN, ...REASONS];

/** Longer lines are cut, so that no pattern is slow on them. */
const MAX_LINE = 600;

/** What one line of output says: a message, the reason in it, or both. */
export function messagesIn(line: string): Message[] {
  const text = line.slice(0, MAX_LINE);
  return [OWN, REASONS].flatMap((table) => table.find(({ pattern }) => pattern.test(text)) ?? []);
}

export interface Whereabouts {
  file: string;
  /** From 1. */
  line: number;
  /** Where its ` at` starts in the message. */
  index: number;
}

export function whereaboutsIn(line: string): Whereabouts | undefined {
  const found = / at ((?:(?! at ).){1,400}?) line (\d+)\b/.exec(line.slice(0, 10 * MAX_LINE));
  return found ? { file: found[1] ?? '', line: Number(found[2]), index: found.index } : undefined;
}

export const UNKNOWN_MESSAGE =
  'This message is not known. Those about files, handles, encodings and commands are. For any other of Perl\'s, put "use diagnostics;" in the script and run it again.';
