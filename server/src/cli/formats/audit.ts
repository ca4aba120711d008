import { addTo } from '../../common/collections';
import { ACTIONS, GAPS_HEADING, grouped, type Audit, type Effect, type Gap } from '../../features/audit/report';
import { wholeCode } from '../../features/markdown';
import { counted, printable } from '../terminal';
import { toJson } from './json';
import { colors } from './text';

export interface FileAudit extends Audit {
  file: string;
  /** Why it was not read. */
  skipped?: string;
}

interface InFile {
  file: string;
  line: number;
}

const effectsOf = (results: FileAudit[]): (Effect & InFile)[] =>
  results.flatMap(({ file, effects }) => effects.map((it) => ({ file, ...it })));

const gapsOf = (results: FileAudit[]): (Gap & InFile)[] =>
  results.flatMap(({ file, unknown }) => unknown.map(({ line, reason }) => ({ file, line, reason })));

export const auditAsJson = (results: FileAudit[]): string =>
  toJson({ effects: effectsOf(results), unknown: gapsOf(results) });

interface Row {
  title: string;
  detail: string;
  /** For each file, as `a.pl:3, 9`. */
  places: string[];
}

function placesOf(all: readonly InFile[]): string[] {
  const byFile = new Map<string, number[]>();
  for (const { file, line } of all) addTo(byFile, file, line);
  return [...byFile].map(([file, lines]) => `${file}:${[...new Set(lines)].join(', ')}`);
}

function sectionsOf(results: FileAudit[]): [heading: string, Row[]][] {
  const sections = grouped(effectsOf(results)).map(([action, entries]): [string, Row[]] => [
    ACTIONS[action],
    entries.map(({ title, detail, effects }) => ({ title, detail, places: placesOf(effects) })),
  ]);
  const gaps = new Map<string, InFile[]>();
  for (const gap of gapsOf(results)) addTo(gaps, gap.reason, gap);
  const rows = [...gaps].map(([title, all]) => ({ title, detail: '', places: placesOf(all) }));
  return rows.length > 0 ? [...sections, [GAPS_HEADING, rows]] : sections;
}

function totalOf(results: FileAudit[]): string {
  const [effects, gaps] = [effectsOf(results).length, gapsOf(results).length];
  const files = counted(results.filter(({ skipped }) => !skipped).length, 'file');
  const found = effects > 0 ? counted(effects, 'effect') : 'no work on files and no command';
  return `Found ${found} in ${files}${gaps > 0 ? `, and ${counted(gaps, 'place')} that could not be followed` : ''}.`;
}

const MAX_COLUMN = 48;

export function auditAsText(results: FileAudit[]): string {
  const sections = sectionsOf(results).map(([heading, rows]) => {
    const width = rows.reduce(
      (most, { title: { length } }) => (length > MAX_COLUMN ? most : Math.max(most, length)),
      0,
    );
    const lines = rows.map(({ title, detail, places }) => {
      const rest = printable(`${places.join('; ')}${detail && ` (${detail})`}`);
      // The dash keeps a runner of CI from taking a target that starts with `::` for a command.
      return `  - ${printable(title).padEnd(width)}  ${colors.dim(rest)}\n`;
    });
    return `${colors.bold(heading)}\n${lines.join('')}\n`;
  });
  return `${sections.join('')}${totalOf(results)}\n`;
}

export function auditAsMarkdown(results: FileAudit[]): string {
  const code = (text: string): string => wholeCode(printable(text));
  const sections = sectionsOf(results).map(([heading, rows]) => {
    const lines = rows.map(
      ({ title, detail, places }) =>
        `- ${code(title)} at ${places.map(code).join(', ')}${detail && ` (${detail.replace(/(?<=via ).*/s, code)})`}\n`,
    );
    return `## ${heading}\n\n${lines.join('')}\n`;
  });
  return `# Audit of files and commands\n\n${sections.join('')}${totalOf(results)}\n`;
}
