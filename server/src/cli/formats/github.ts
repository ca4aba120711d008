import { normalize, sep } from 'node:path';
import type { FileResult } from '../checkFile';
import { printable } from '../terminal';

const COMMANDS = { error: 'error', warning: 'warning', hint: 'notice' };

const asData = (text: string): string => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const asProperty = (text: string): string => asData(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function asGitHub(results: FileResult[]): string {
  const commands = results.flatMap(({ file, findings }) =>
    findings.map(({ line, column, endLine, endColumn, rule, level, message }) => {
      // GitHub takes columns only within one line.
      const columns = line === endLine ? { col: column, endColumn } : {};
      const properties = { file: normalize(file).replaceAll(sep, '/'), line, endLine, ...columns, title: rule };
      const list = Object.entries(properties).map(([name, value]) => `${name}=${asProperty(String(value))}`);
      return `::${COMMANDS[level]} ${list.join(',')}::${asData(message)}\n`;
    }),
  );
  return commands.join('');
}
