import { decode } from '../project/encoding';
import { readBaseline, withoutKnown, writeBaseline } from './baseline';
import type { FileResult, Task } from './checkFile';
import { asGitHub } from './formats/github';
import { asJson } from './formats/json';
import { asSarif } from './formats/sarif';
import { statisticsAsJson } from './formats/statistics';
import { asText, statisticsAsText } from './formats/text';
import { readInput, refuseMixedInput } from './input';
import { jobsFor } from './jobs';
import { complain, counted, printable, progressMeter, UsageError } from './terminal';
import { runJobs } from './threads';

const FORMATS = { text: asText, json: asJson, sarif: asSarif, github: asGitHub };

export interface CheckOptions {
  format?: keyof typeof FORMATS;
  hints?: boolean;
  allRules?: boolean;
  select?: string[];
  ignore?: string[];
  statistics?: boolean;
  fix?: boolean;
  unsafeFixes?: boolean;
  diff?: boolean;
  baseline?: string;
  writeBaseline?: string;
  stdinFilename?: string;
  progress?: boolean;
  threads?: number;
}

/** Runs `check`, and gives its exit code. */
export async function check(paths: string[], options: CheckOptions): Promise<number> {
  const isFilter = paths.includes('-') && options.fix === true && !options.diff;
  const input = paths.includes('-') ? await readInput(isFilter) : undefined;
  let output = input;
  try {
    return await checkAll(paths, options, input, isFilter ? (fixed) => (output = fixed) : undefined);
  } finally {
    // An editor puts the output in place of its buffer, whatever went wrong.
    if (isFilter && output) process.stdout.write(output);
  }
}

async function checkAll(
  paths: string[],
  options: CheckOptions,
  input: Uint8Array | undefined,
  takeFixed: ((bytes: Uint8Array) => void) | undefined,
): Promise<number> {
  const task = taskOf(paths, options);
  const baselinePath = options.baseline ?? options.writeBaseline;
  const baseline = baselinePath === undefined ? undefined : readBaseline(baselinePath, !options.baseline);
  const named = input ? [options.stdinFilename ?? '-'] : paths.length > 0 ? paths : ['.'];
  const { allRules, select, ignore } = options;
  const jobs = await jobsFor(named, { allRules, select, ignore }, input);
  const meter = progressMeter(jobs.length, options.progress);
  const showProgress = (done: number): void => {
    meter.show(done);
  };
  let results = await runJobs(jobs, task, showProgress, options.threads);
  meter.clear();

  for (const { file, skipped, notFixed } of results) {
    if (skipped) complain(`skipped ${file}: ${skipped}`);
    if (notFixed) complain(`left ${file} unchanged: ${notFixed}`);
  }
  if (baseline && options.writeBaseline) {
    writeBaseline(baseline, results);
    complain(`recorded ${counted(results.flatMap((it) => it.findings).length, 'finding')} in ${baseline.path}`);
  }
  if (baseline) results = results.map((result) => withoutKnown(baseline, result));

  if (results[0]?.output) takeFixed?.(results[0].output);
  if (task.diff) printPatches(results);
  else (takeFixed ? process.stderr : process.stdout).write(formatOf(options)(results));

  if (results.some(({ skipped, notFixed }) => skipped ?? notFixed)) return 2;
  return results.some(({ findings }) => findings.some(({ level }) => level !== 'hint')) ? 1 : 0;
}

function formatOf({ format = 'text', statistics }: CheckOptions): (results: FileResult[]) => string {
  return statistics ? (format === 'json' ? statisticsAsJson : statisticsAsText) : FORMATS[format];
}

function taskOf(paths: string[], options: CheckOptions): Task {
  const { fix, diff = false, unsafeFixes, hints = false, format = 'text' } = options;
  if (unsafeFixes && !fix && !diff) throw new UsageError('--unsafe-fixes needs --fix or --diff');
  if (diff && format !== 'text') throw new UsageError(`--diff prints a patch, so it cannot go with --format ${format}`);
  refuseMixedInput(paths, options.stdinFilename);
  if (options.statistics && format !== 'text' && format !== 'json')
    throw new UsageError(`--statistics cannot go with --format ${format}`);
  const fixes = unsafeFixes ? 'all' : (fix ?? diff) ? 'safe' : undefined;
  return { hints, fixes, diff, countsFixes: (format === 'text' || format === 'json') && !diff };
}

function printPatches(results: FileResult[]): void {
  const { stdout, stderr } = process;
  const patches = results.flatMap(({ output }) => output ?? []);
  for (const patch of patches) {
    stdout.write(stdout.isTTY ? decode(patch).text.split(/\r?\n/).map(printable).join('\n') : patch);
  }
  const count = results.reduce((sum, { fixedCount }) => sum + fixedCount, 0);
  stderr.write(`Would apply ${counted(count, 'fix')} in ${counted(patches.length, 'file')}.\n`);
}
