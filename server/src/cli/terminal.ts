import { withoutControls } from '../common/controls';
import { readable } from '../project/encoding';

/** A wrong call, which ends the run with exit code 2. */
export class UsageError extends Error {}

/** GitHub's runner takes `##[` anywhere in a line for the start of a command, and Azure's takes `##vso[`. */
export const COMMAND_BRACKET = /\[(?<=#\p{Cf}*#(?:vso)?\p{Cf}*\[)/gu;

/** Text from a file or its name, with nothing left in it that a terminal or a CI runner would obey. */
export function printable(text: string): string {
  return withoutControls(readable(text)).replace(COMMAND_BRACKET, '\ufffd');
}

/** A path for the start of a line, where the runner takes `::` for a command. */
export function printablePath(path: string): string {
  return printable(/^[\s\p{Cf}]*:/u.test(path) ? `./${path}` : path);
}

export function complain(message: string): void {
  process.stderr.write(`perl-file-io: ${printable(message)}\n`);
}

export function counted(count: number, noun: string): string {
  return `${String(count)} ${noun}${count === 1 ? '' : noun.endsWith('x') ? 'es' : 's'}`;
}

/** Shows how far a long run is, on standard error. */
export function progressMeter(total: number, isForced = false): { show(done: number): void; clear(): void } {
  const { stderr } = process;
  const interval = stderr.isTTY ? 100 : 2000;
  let due = isForced ? 0 : stderr.isTTY ? performance.now() + 1000 : Infinity;
  let isShown = false;
  return {
    show(done) {
      if (performance.now() < due) return;
      due = performance.now() + interval;
      isShown = true;
      const line = `Checked ${String(done)} of ${counted(total, 'file')}`;
      stderr.write(stderr.isTTY ? `\r${line}` : `${line}\n`);
    },
    clear() {
      if (isShown && stderr.isTTY) stderr.write('\r\x1b[K');
    },
  };
}
