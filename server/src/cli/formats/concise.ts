import type { FileResult } from '../checkFile';
import { COMMAND_BRACKET, printable, printablePath } from '../terminal';

/** One line for each finding and nothing else, as an editor's list of compiler errors wants it. */
export function asConcise(results: FileResult[]): string {
  const lines = results.flatMap(({ file, findings }) =>
    findings.map(
      ({ line, column, level, message, rule }) =>
        `${printablePath(file)}:${String(line)}:${String(column)}: ${level}: ${printable(message)} [${rule}]\n`,
    ),
  );
  return lines.join('').replace(COMMAND_BRACKET, '\ufffd');
}
