import { normalize, sep } from 'node:path';
import type { FileResult } from '../checkFile';
import { printable } from '../terminal';
import { pathInRepository } from './repository';
import { totalOf } from './statistics';

const COMMANDS = { error: 'error', warning: 'warning', hint: 'notice' };

/** Of each level, for one step. */
const MAX_SHOWN = 10;

const asData = (text: string): string => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const asProperty = (text: string): string => asData(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function asGitHub(results: FileResult[]): string {
  const commands = results.flatMap(({ file, location, findings }) =>
    findings.map(({ line, column, endLine, endColumn, rule, level, message }) => {
      // GitHub takes columns only within one line.
      const columns = line === endLine ? { col: column, endColumn } : {};
      const properties = {
        file: pathInRepository(location) ?? normalize(file).replaceAll(sep, '/'),
        line,
        endLine,
        ...columns,
        title: rule,
      };
      const list = Object.entries(properties).map(([name, value]) => `${name}=${asProperty(String(value))}`);
      return `::${COMMANDS[level]} ${list.join(',')}::${asData(message)}\n`;
    }),
  );
  if (commands.length === 0) return '';
  const isCut = Object.values(COMMANDS).some(
    (name) => commands.filter((it) => it.startsWith(`::${name} `)).length > MAX_SHOWN,
  );
  // It goes first, so that it is one of those that are shown.
  const notice = isCut
    ? `::notice title=perl-file-io::${totalOf(results)} GitHub shows only ${String(MAX_SHOWN)} of each level; the log has all.\n`
    : '';
  return `${notice}${commands.join('')}${totalOf(results)}\n`;
}
