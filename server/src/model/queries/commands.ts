import { isShell, lastProgramOf, PRINT_LINES } from '../../reference/commands';
import type { Node } from '../../syntax/tree';
import { argumentFor, does, type IoCall } from '../facts/ioCall';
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
  return call?.row.gives === 'output' && !PRINT_LINES.has(programOf(call.args[0]?.value));
}

/** The command line that a call gives to a shell. */
export function shellCommandOf(call: IoCall): Value | undefined {
  const { name, node, args, opening } = call;
  const words = does(call, 'run') ? args : opening?.kind === 'pipe' && name === 'open' ? args.slice(2) : [];
  if (isShell(words[0]?.value.text) && /^-[a-z]*c$/.test(words[1]?.value.text ?? '')) return words[2]?.value;
  if (!does(call, 'run'))
    return opening?.kind === 'pipe' && (name !== 'open' || args.length <= 3) ? opening.target : undefined;
  const command = argumentFor(call, 'COMMAND')?.value;
  const isList =
    argumentFor(call, 'ARGUMENTS') ?? (node.kind === 'call' ? node.indirect : undefined) ?? command?.isList;
  return isList ? undefined : command;
}

/** The quote that a piece of a command line stands in, if any. */
export function quoteAt(pieces: readonly Value[], index: number): string {
  const before = pieces
    .slice(0, index)
    .map(({ text }) => text ?? 'x')
    .join('');
  return /['"]/.exec(before.replace(/\\.|'[^']*'|"[^"]*"/gs, ''))?.[0] ?? '';
}
