// Keeps the result of each file, with all that it depends on.
import { existsSync } from 'node:fs';
import { cached } from '../../common/collections';
import { plainReason } from '../../disk/disk';
import { nativePath } from '../../disk/paths';
import { refuseIfTorn } from '../../disk/safeguards';
import type { FileResult, Task } from '../checkFile';
import type { Job } from '../jobs';
import { complain } from '../terminal';
import { hashOf, holds, withoutImplied } from './probes';
import { Store } from './store';

interface Entry {
  /** A hash of its settings and its place. */
  key: string;
  /** By their numbers, since many files share one. */
  probes: number[];
  result: FileResult;
}

interface Contents {
  probes: string[];
  /** By location. */
  entries: [string, Entry][];
}

const hashes = new Map<string, string>();

/** The files of a folder mostly share all but their location, which is the name of the entry. */
function keyOf({ location, realLocation, settings, place }: Job): string {
  const shared = JSON.stringify([realLocation === location ? '' : realLocation, settings, { ...place, location: '' }]);
  return cached(hashes, shared, () => hashOf(shared));
}

/** As `run` would give them, which gets only the jobs that the cache cannot answer. A cache that fails is done without. */
export async function throughCache(
  location: string,
  jobs: Job[],
  task: Task,
  run: (jobs: Job[]) => Promise<FileResult[]>,
): Promise<FileResult[]> {
  const orWithout = <Result>(work: () => Result): Result | undefined => {
    try {
      return work();
    } catch (error) {
      complain(`cannot use the cache ${location}: ${plainReason(error)}`);
      return undefined;
    }
  };
  // Runs with other flags have a file of their own, so that they do not push each other out.
  const { allRules, select, ignore } = jobs[0]?.settings ?? {};
  const name = `results-${Buffer.from(hashOf(JSON.stringify([task, allRules, select, ignore]))).toString('hex', 0, 8)}`;
  const store = orWithout(() => new Store(location));
  const contents = (orWithout(() => store?.read(name)) ?? { probes: [], entries: [] }) as Contents;
  const entries = new Map(contents.entries);
  const verdicts = new Array<boolean | undefined>(contents.probes.length);
  const isValid = async (job: Job, { key, probes }: Entry): Promise<boolean> => {
    if (job.problem || key !== keyOf(job) || isTorn(job)) return false;
    for (const it of probes) if (!(verdicts[it] ??= await holds(contents.probes[it] ?? ''))) return false;
    return true;
  };

  const results = new Map<Job, FileResult>();
  for (const job of jobs) {
    const entry = entries.get(job.location);
    if (entry && (await isValid(job, entry))) results.set(job, { ...entry.result, file: job.file });
  }
  const missed = jobs.filter((job) => !results.has(job));
  const numbers = new Map<string, number>();
  const numberOf = (probe: string): number => cached(numbers, probe, () => contents.probes.push(probe) - 1);
  for (const [i, { probes, ...result }] of (await run(missed)).entries()) {
    const job = missed[i] as Job;
    results.set(job, result);
    if (probes && !result.skipped)
      entries.set(job.location, { key: keyOf(job), probes: withoutImplied(probes).map(numberOf), result });
  }
  if (numbers.size > 0) orWithout(() => store?.write(name, compacted(contents.probes, entries)));
  return jobs.flatMap((job) => results.get(job) ?? []);
}

function isTorn({ realLocation }: Job): boolean {
  try {
    refuseIfTorn(realLocation);
    return false;
  } catch {
    return true;
  }
}

/** Without the files that are gone, and the probes that nothing needs. */
function compacted(probes: string[], entries: ReadonlyMap<string, Entry>): Contents {
  const numbers = new Map<string, number>();
  const renumbered = (old: number): number => cached(numbers, probes[old] ?? '', () => numbers.size);
  const kept = [...entries]
    .filter(([location]) => existsSync(nativePath(location)))
    .map(([location, entry]): [string, Entry] => [location, { ...entry, probes: entry.probes.map(renumbered) }]);
  return { probes: [...numbers.keys()], entries: kept };
}
