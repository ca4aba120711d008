import { LEVELS, type Severity } from '../../rules/rule';
import type { FileResult } from '../checkFile';
import { counted } from '../terminal';

interface Count {
  rule: string;
  level: Severity;
  count: number;
  /** How many of them `--fix` mends, and how many more `--unsafe-fixes` does. */
  safeFixes: number;
  unsafeFixes: number;
}

/** Errors come first, and within a level the most frequent. */
function countsOf(results: FileResult[]): Count[] {
  const counts = new Map<string, Count>();
  for (const { rule, level, fix } of results.flatMap(({ findings }) => findings)) {
    const row = counts.get(`${level} ${rule}`) ?? { rule, level, count: 0, safeFixes: 0, unsafeFixes: 0 };
    counts.set(`${level} ${rule}`, row);
    row.count++;
    if (fix && fix !== 'manual') row[`${fix}Fixes`]++;
  }
  const rank = ({ level }: Count): number => LEVELS.indexOf(level);
  return [...counts.values()].sort((a, b) => rank(a) - rank(b) || b.count - a.count || (a.rule < b.rule ? -1 : 1));
}

export function countLines(results: FileResult[], paint: (level: Severity, text: string) => string): string[] {
  const counts = countsOf(results);
  const width = Math.max(0, ...counts.map(({ count }) => String(count).length));
  return counts.map(
    ({ rule, level, count }) => `${String(count).padStart(width)}  ${paint(level, level.padEnd(7))}  ${rule}`,
  );
}

export function statisticsAsJson(results: FileResult[]): string {
  return `${JSON.stringify(countsOf(results), null, 2)}\n`;
}

export function totalOf(results: FileResult[]): string {
  const findings = results.flatMap((result) => result.findings);
  const levels = LEVELS.flatMap((level) => {
    const total = findings.filter((finding) => finding.level === level).length;
    return total > 0 ? [counted(total, level)] : [];
  });
  const files = counted(results.filter(({ skipped }) => !skipped).length, 'file');
  return levels.length > 0 ? `Found ${levels.join(', ')} in ${files}.` : `No findings in ${files}.`;
}
