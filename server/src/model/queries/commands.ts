import { lastProgramOf, PRINT_LINES } from '../../reference/commands';
import type { Node } from '../../syntax/tree';
import { piecesOf, type Value } from '../facts/value';
import type { Model } from '../model';

/** The program whose output and exit status are those of a command. */
export function programOf(command: Value | undefined): string {
  return lastProgramOf(
    command
      ? piecesOf(command)
          .map(({ text }) => text ?? '\0')
          .join('')
      : '',
  );
}

/** Whether a line is the output of a command that may, for all we know, print no newline. */
export function isFromUnknownCommand(model: Model, read: Node): boolean {
  const call = model.callAt(read);
  return call?.name === 'readpipe' && !PRINT_LINES.has(programOf(call.args[0]?.value));
}
