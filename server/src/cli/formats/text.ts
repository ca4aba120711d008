import { eastAsianWidth } from 'get-east-asian-width';
import { relative } from 'node:path';
import { isatty } from 'node:tty';
import { createColors } from 'picocolors';
import { addTo } from '../../common/collections';
import type { FileResult, Reported } from '../checkFile';
import { COMMAND_BRACKET, counted, printable, printablePath } from '../terminal';
import { countLines, totalOf } from './statistics';

const { env } = process;
export const colors = createColors(!env.NO_COLOR && (env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : isatty(1)));
const PAINT = { error: colors.red, warning: colors.yellow, hint: colors.cyan };

/** As many of a character as some text is wide on a terminal. Tabs stay, so that they line up. */
function cover(text: string, char: string): string {
  return text.replace(/\p{M}|[^\t]/gu, (one) =>
    /\p{M}/u.test(one) ? '' : char.repeat(eastAsianWidth(one.codePointAt(0) ?? 0)),
  );
}

function describe(
  file: string,
  { line, column, level, message, rule, excerpt, cause, steps = [], fix, fixNote }: Reported,
): string {
  const [before = '', marked = '', after = ''] = excerpt.map(printable);
  const margin = ' '.repeat(String(line).length + 2);
  const place = colors.bold(`${printablePath(file)}:${String(line)}:${String(column)}:`);
  return [
    `${place} ${PAINT[level](level)}: ${printable(message)} ${colors.dim(`[${rule}]`)}`,
    `${colors.dim(`  ${String(line)} |`)} ${before}${marked}${after}`,
    `${colors.dim(`${margin} |`)} ${cover(before, ' ')}${PAINT[level](cover(marked, '^') || '^')}`,
    ...(cause ? [cause, ...steps.filter((it) => it.location ?? it.line !== line)] : []).map((it) =>
      colors.dim(
        `${margin} = ${it.location ? `${printable(relative('.', it.location))}:` : 'line '}${String(it.line)}: ${printable(it.message)}`,
      ),
    ),
    ...(fixNote ? [colors.dim(`${margin} = ${fix ? 'fix in the editor only' : 'no fix'}: ${printable(fixNote)}`)] : []),
    '\n',
  ]
    .join('\n')
    .replace(COMMAND_BRACKET, '\ufffd');
}

/** So many findings of one rule in one file are shown in full. */
const IN_FULL = 3;

/** The rest of a rule that repeats stand in one line, so that a rare finding is seen. An error is never among them. */
function describeAll(file: string, findings: readonly Reported[]): string[] {
  const groups = new Map<string, Reported[]>();
  for (const finding of findings)
    if (finding.level !== 'error') addTo(groups, `${finding.level} ${finding.rule}`, finding);
  const rests = [...groups.values()].map((group) => group.slice(IN_FULL)).filter(({ length }) => length > 1);
  const folded = new Set(rests.flat());
  const lines = rests.map((rest) => {
    const { level, rule, line, column } = rest[0] as Reported;
    const place = colors.bold(`${printablePath(file)}:${String(line)}:${String(column)}:`);
    const numbers = [...new Set(rest.map((it) => it.line))];
    const where = `${numbers.length > 1 ? 'lines' : 'line'} ${numbers.join(', ')}`;
    return `${place} ${PAINT[level](level)}: ${String(rest.length)} more like those above, on ${where}. ${colors.dim(`[${rule}]`)}\n\n`.replace(
      COMMAND_BRACKET,
      '\ufffd',
    );
  });
  return [...findings.filter((it) => !folded.has(it)).map((it) => describe(file, it)), ...lines];
}

function summarize(results: FileResult[]): string[] {
  const findings = results.flatMap((result) => result.findings);
  const count = (test: (finding: Reported) => boolean): number => findings.filter(test).length;
  const fixed = results.reduce((sum, { fixedCount }) => sum + fixedCount, 0);
  const safe = count(({ fix }) => fix === 'safe');
  const unsafe = count(({ fix }) => fix === 'unsafe');
  return [
    fixed > 0 && `Applied ${counted(fixed, 'fix')}.`,
    totalOf(results),
    safe > 0 && `${String(safe)} can be fixed with --fix.`,
    unsafe > 0 && `${String(unsafe)} can be fixed with --fix --unsafe-fixes; add --diff to look first.`,
  ].filter((line) => line !== false);
}

export function asText(results: FileResult[]): string {
  const details = results.flatMap(({ file, findings, unparsed, isNotPerl }) => [
    ...describeAll(file, findings),
    ...unparsed.slice(0, 1).map(({ line }) => {
      const note = isNotPerl
        ? 'could not parse most of this file as Perl, so it was not checked'
        : `could not parse ${counted(unparsed.length, 'statement')}, first here; the rest was checked`;
      return `${printablePath(file)}:${String(line)}: note: ${note}\n\n`;
    }),
  ]);
  const isOfMany = results.filter(({ findings }) => findings.length > 0).length > 1;
  return `${details.join('')}${isOfMany ? statisticsAsText(results) : `${summarize(results).join('\n')}\n`}`;
}

export function statisticsAsText(results: FileResult[]): string {
  const counts = countLines(results, (level, text) => PAINT[level](text));
  return `${[...counts, ...(counts.length > 0 ? [''] : []), ...summarize(results)].join('\n')}\n`;
}
