// Every thread has all the jobs, and takes the next from a shared counter. Results keep the order of the jobs.
import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { disk } from '../disk/disk';
import { Trail } from './cache/probes';
import { checkFile, emptyResult, newProject, save, type FileResult, type Task } from './checkFile';
import type { Job } from './jobs';
import { withSignalsHeld } from './signals';

interface Work {
  jobs: Job[];
  task: Task;
  counter: Int32Array;
  /** Whether each result comes with its probes. */
  isForCache: boolean;
}

const MAX_THREADS = 4;

/**
 * A thread compiles the code anew, which keeps a second core busy for its first seconds. So one thread for every two
 * cores pays from 10 MB each, and one for every core only from 50 MB each.
 */
function threadsFor(jobs: Job[]): number {
  const size = jobs.reduce((sum, job) => sum + job.size, 0);
  const cores = availableParallelism();
  return Math.floor(Math.min(Math.max(Math.min(cores / 2, size / 10e6), Math.min(cores, size / 50e6)), MAX_THREADS));
}

async function* takeJobs({ jobs, task, counter, isForCache }: Work): AsyncIterable<[number, FileResult]> {
  const trail = isForCache ? new Trail() : undefined;
  const project = newProject(trail?.files ?? disk);
  for (;;) {
    const index = Atomics.add(counter, 0, 1);
    const job = jobs[index];
    if (!job) return;
    const probes = new Set<string>();
    const work = (): Promise<FileResult> => checkFile(job, task, project);
    const result = await (trail ? trail.following(probes, work) : work());
    yield [index, trail?.isSteady ? { ...result, probes: [...probes] } : result];
  }
}

export async function serveJobs(): Promise<void> {
  for await (const result of takeJobs(workerData as Work)) parentPort?.postMessage(result);
}

export async function runJobs(
  jobs: Job[],
  task: Task,
  onProgress: (done: number) => void,
  { threads = threadsFor(jobs), isForCache = false }: { threads?: number; isForCache?: boolean },
): Promise<FileResult[]> {
  const work = { jobs, task, isForCache, counter: new Int32Array(new SharedArrayBuffer(4)) };
  const results = new Map<number, FileResult>();
  let failure = 'a thread stopped';
  const helpers = Array.from({ length: Math.max(Math.min(threads, jobs.length) - 1, 0) }, () => {
    const worker = new Worker(__filename, { workerData: work });
    worker.on('message', ([index, result]: [number, FileResult]) => results.set(index, result));
    worker.on('error', (error) => (failure = error.message));
    return new Promise((resolve) => worker.on('exit', resolve));
  });
  for await (const [index, result] of takeJobs(work)) {
    results.set(index, result);
    onProgress(index + 1);
  }
  await Promise.all(helpers);
  const project = newProject(disk);
  const saved: FileResult[] = [];
  for (const [index, job] of jobs.entries()) {
    const result = results.get(index) ?? emptyResult(job, `internal error: ${failure}`);
    saved.push(result.unsaved ? await withSignalsHeld(() => save(job, task, project, result)) : result);
  }
  return saved;
}
