import { locationOf } from '../disk/disk';
import { decode } from '../project/encoding';
import { configuredBaselines, readBaseline, tendBaseline, withoutKnown, writeBaseline } from './baseline';
import { throughCache } from './cache/cache';
import { DEFAULT_CACHE } from './cache/store';
import type { FileResult, Task } from './checkFile';
import { asConcise } from './formats/concise';
import { asGitHub } from './formats/github';
import { asGitLab } from './formats/gitlab';
import { asJson } from './formats/json';
import { asSarif } from './formats/sarif';
import { statisticsAsJson } from './formats/statistics';
import { asText, statisticsAsText } from './formats/text';
import { readInput, refuseMixedInput } from './input';
import { jobsFor, type Job, type JobOptions } from './jobs';
import { complain, counted, printable, progressMeter, UsageError } from './terminal';
import { runJobs } from './threads';

const FORMATS = { text: asText, json: asJson, sarif: asSarif, github: asGitHub, concise: asConcise, gitlab: asGitLab };

export const FORMAT_NAMES = Object.keys(FORMATS);

export interface CheckOptions extends JobOptions {
  format?: keyof typeof FORMATS;
  hints?: boolean;
  statistics?: boolean;
  fix?: boolean;
  unsafeFixes?: boolean;
  diff?: boolean;
  /** False for none, whatever the configuration says. */
  baseline?: string | false;
  pruneBaseline?: boolean;
  exitZero?: boolean;
  cache?: boolean;
  cacheLocation?: string;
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
  refuseMismatches(paths, options);
  const baselinePath = options.writeBaseline ?? options.baseline;
  const given = baselinePath ? readBaseline(baselinePath, options.writeBaseline !== undefined) : undefined;
  const named = input ? [options.stdinFilename ?? '-'] : paths.length > 0 ? paths : ['.'];
  const { allRules, select, ignore, config, exclude } = options;
  const jobs = await jobsFor(named, { allRules, select, ignore, config, exclude }, input);
  const baselines = baselinePath === undefined ? configuredBaselines(jobs) : jobs.map(() => given);
  const distinct = [...new Set([given, ...baselines])].filter((it) => it !== undefined);
  if (options.pruneBaseline && distinct.length === 0)
    throw new UsageError('--prune-baseline needs --baseline, or "baseline" in the configuration');
  const task = taskOf(options, distinct.length > 0);
  let results = await resultsOf(jobs, task, options);

  for (const { file, skipped, notFixed } of results) {
    if (skipped) complain(`skipped ${file}: ${skipped}`);
    if (notFixed) complain(`left ${file} unchanged: ${notFixed}`);
  }
  if (given && options.writeBaseline) {
    writeBaseline(given, results);
    complain(`recorded ${counted(results.flatMap((it) => it.findings).length, 'finding')} in ${given.path}`);
  }
  results = results.map((result, i) => {
    const [baseline, job] = [baselines[i], jobs[i]];
    return baseline && job ? withoutKnown(baseline, job, result) : result;
  });

  if (results[0]?.output) takeFixed?.(results[0].output);
  if (task.diff) printPatches(results);
  else (takeFixed ? process.stderr : process.stdout).write(formatOf(options)(results));

  for (const baseline of input ? [] : distinct)
    tendBaseline(baseline, named.map(locationOf), options.pruneBaseline === true);

  if (results.some(({ skipped, notFixed }) => skipped ?? notFixed)) return 2;
  return !options.exitZero && results.some(({ findings }) => findings.some(({ level }) => level !== 'hint')) ? 1 : 0;
}

function resultsOf(jobs: Job[], task: Task, options: CheckOptions): Promise<FileResult[]> {
  const { cache, cacheLocation = cache ? DEFAULT_CACHE : undefined, progress, threads } = options;
  const isForCache = cacheLocation !== undefined && !task.fixes && !jobs.some(({ bytes }) => bytes);
  const run = async (due: Job[]): Promise<FileResult[]> => {
    const meter = progressMeter(due.length, progress);
    const showProgress = (done: number): void => {
      meter.show(done);
    };
    const results = await runJobs(due, task, showProgress, { threads, isForCache });
    meter.clear();
    return results;
  };
  return isForCache ? throughCache(cacheLocation, jobs, task, run) : run(jobs);
}

function formatOf({ format = 'text', statistics }: CheckOptions): (results: FileResult[]) => string {
  return statistics ? (format === 'json' ? statisticsAsJson : statisticsAsText) : FORMATS[format];
}

function refuseMismatches(paths: string[], options: CheckOptions): void {
  const { fix, diff, unsafeFixes, format = 'text' } = options;
  if (options.baseline === '' || options.writeBaseline === '') throw new UsageError('a baseline needs a name');
  if (options.pruneBaseline && paths.includes('-'))
    throw new UsageError('--prune-baseline judges the files themselves, so it cannot go with -');
  if (unsafeFixes && !fix && !diff) throw new UsageError('--unsafe-fixes needs --fix or --diff');
  if (diff && format !== 'text') throw new UsageError(`--diff prints a patch, so it cannot go with --format ${format}`);
  refuseMixedInput(paths, options.stdinFilename);
  if (options.statistics && format !== 'text' && format !== 'json')
    throw new UsageError(`--statistics cannot go with --format ${format}`);
}

function taskOf(
  { fix, diff = false, unsafeFixes, hints = false, format = 'text' }: CheckOptions,
  hasBaseline: boolean,
): Task {
  const fixes = unsafeFixes ? 'all' : (fix ?? diff) ? 'safe' : undefined;
  return { hints, fixes, diff, hasBaseline, countsFixes: (format === 'text' || format === 'json') && !diff };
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
