// Every thread has all the jobs, and takes the next from a shared counter. Results keep the order of the jobs.
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { checkFile, emptyResult, type FileResult, type Task } from './checkFile';
import type { Job } from './jobs';

interface Work {
  jobs: Job[];
  task: Task;
  counter: Int32Array;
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

function* takeJobs({ jobs, task, counter }: Work): Iterable<[number, FileResult]> {
  for (;;) {
    const index = Atomics.add(counter, 0, 1);
    const job = jobs[index];
    if (!job) return;
    yield [index, checkFile(job, task)];
  }
}

export function serveJobs(): void {
  for (const result of takeJobs(workerData as Work)) parentPort?.postMessage(result);
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Lets the files in hand be written before a signal ends the run. The result lets it do so. */
function holdSignals(stop: () => void): () => void {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => {
    received = signal;
    stop();
  };
  for (const signal of SIGNALS) process.on(signal, hold);
  return () => {
    for (const signal of SIGNALS) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  };
}

export async function runJobs(
  jobs: Job[],
  task: Task,
  onProgress: (done: number) => void,
  threads = threadsFor(jobs),
): Promise<FileResult[]> {
  const work = { jobs, task, counter: new Int32Array(new SharedArrayBuffer(4)) };
  const results = new Map<number, FileResult>();
  let failure = 'a thread stopped';
  const helpers = Array.from({ length: Math.max(Math.min(threads, jobs.length) - 1, 0) }, () => {
    const worker = new Worker(__filename, { workerData: work });
    worker.on('message', ([index, result]: [number, FileResult]) => results.set(index, result));
    worker.on('error', (error) => (failure = error.message));
    return new Promise((resolve) => worker.on('exit', resolve));
  });
  const writes = task.fixes !== undefined && !task.diff;
  const resume = writes ? holdSignals(() => Atomics.store(work.counter, 0, jobs.length)) : undefined;
  for (const [index, result] of takeJobs(work)) {
    results.set(index, result);
    onProgress(index + 1);
    if (writes) await setImmediate();
  }
  await Promise.all(helpers);
  resume?.();
  return jobs.map((job, index) => results.get(index) ?? emptyResult(job, `internal error: ${failure}`));
}
