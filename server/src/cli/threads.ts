// Every thread has all the jobs, and takes the next from a shared counter. Results keep the order of the jobs.
import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { checkFile, emptyResult, type FileResult, type Task } from './checkFile';
import type { Job } from './jobs';

interface Work {
  jobs: Job[];
  task: Task;
  counter: Int32Array;
}

// A new thread runs slowly until it has compiled the code for itself, so it needs this much to do.
const BYTES_PER_THREAD = 6_000_000;
const MAX_THREADS = 4;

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

export async function runJobs(jobs: Job[], task: Task, onProgress: (done: number) => void): Promise<FileResult[]> {
  const work = { jobs, task, counter: new Int32Array(new SharedArrayBuffer(4)) };
  const size = jobs.reduce((sum, job) => sum + job.size, 0);
  const threads = Math.min(availableParallelism(), MAX_THREADS, jobs.length, Math.floor(size / BYTES_PER_THREAD));
  const results = new Map<number, FileResult>();
  let failure = 'a thread stopped';
  const helpers = Array.from({ length: Math.max(threads - 1, 0) }, () => {
    const worker = new Worker(__filename, { workerData: work });
    worker.on('message', ([index, result]: [number, FileResult]) => results.set(index, result));
    worker.on('error', (error) => (failure = error.message));
    return new Promise((resolve) => worker.on('exit', resolve));
  });
  for (const [index, result] of takeJobs(work)) {
    results.set(index, result);
    onProgress(index + 1);
  }
  await Promise.all(helpers);
  return jobs.map((job, index) => results.get(index) ?? emptyResult(job, `internal error: ${failure}`));
}
