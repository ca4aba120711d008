import { lastProgramOf, PRINT_LINES } from '../../reference/commands';
import type { Node } from '../../syntax/tree';
import type { IoCall } from '../facts/ioCall';
import type { Value } from '../facts/value';
import type { Model } from '../model';
import { sketchOf } from './calls';

/** The program whose output and exit status are those of a command. */
export function programOf(command: Value | undefined): string {
  return lastProgramOf(sketchOf(command));
}

/** Whether a line is the output of a command that may, for all we know, print no newline. */
export function isFromUnknownCommand(model: Model, read: Node): boolean {
  const call = model.callAt(read);
  return call?.name === 'readpipe' && !PRINT_LINES.has(programOf(call.args[0]?.value));
}

/** The command line that a call gives to a shell. */
export function shellCommandOf({ name, node, args, opening }: IoCall): Value | undefined {
  if (name === 'readpipe') return args[0]?.value;
  if (name !== 'system' && name !== 'exec')
    return opening?.kind === 'pipe' && args.length <= 3 ? opening.target : undefined;
  const isOneString = args.length === 1 && !args[0]?.value.isList && node.kind === 'call' && !node.indirect;
  return isOneString ? args[0]?.value : undefined;
}
