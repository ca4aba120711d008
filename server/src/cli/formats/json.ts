import { readable } from '../../project/encoding';
import type { FileResult } from '../checkFile';
import { COMMAND_BRACKET } from '../terminal';

/** Strict readers reject a lone surrogate. */
const wellFormed = (_: string, value: unknown): unknown => (typeof value === 'string' ? readable(value) : value);

export function toJson(value: object): string {
  // JSON leaves these as they are, and a terminal or a CI runner may obey them.
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, wellFormed, 2)
    .replace(/[\x7f-\x9f]/g, escaped)
    .replace(COMMAND_BRACKET, escaped)}\n`;
}

export function asJson(results: FileResult[]): string {
  const report = {
    files: results.filter(({ skipped }) => !skipped).length,
    findings: results.flatMap(({ file, findings }) =>
      findings.map(({ line, column, endLine, endColumn, rule, level, message, fix, fixNote }) => {
        return { file, line, column, endLine, endColumn, rule, level, message, fix: fix ?? null, fixNote };
      }),
    ),
    unparsed: results.flatMap(({ file, unparsed }) => unparsed.map((lines) => ({ file, ...lines }))),
    skipped: results.flatMap(({ file, skipped, notFixed }) => {
      const reason = notFixed ? `not fixed: ${notFixed}` : skipped;
      return reason ? [{ file, reason }] : [];
    }),
  };
  return toJson(report);
}
