// Baselines on the disk: reading, applying, writing and pruning them.
import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { cached } from '../common/collections';
import { locationOf, plainReason, statOf } from '../disk/disk';
import { nativePath } from '../disk/paths';
import { replaceFile } from '../disk/replaceFile';
import {
  bytesOfBaseline,
  countOf,
  fingerprintOf,
  keyIn,
  locationIn,
  match,
  parseBaseline,
  staleAmong,
  withoutStale,
  type Baseline,
} from '../project/baseline';
import { isAtOrBelow } from '../project/files';
import type { FileResult } from './checkFile';
import type { Job } from './jobs';
import { complain, UsageError } from './terminal';

export interface OpenBaseline extends Baseline {
  /** As the user would write it. */
  path: string;
  stale: Map<string, string[]>;
}

export function readBaseline(path: string, isToBeWritten: boolean): OpenBaseline {
  const location = locationOf(path);
  const stale = new Map<string, string[]>();
  if (isToBeWritten && !existsSync(path)) return { path, location, stale, bytes: undefined, files: new Map() };
  // Reading a terminal, or the pipe that this run writes to, would wait for ever.
  if (isToBeWritten && !statOf(path)?.isFile())
    throw new UsageError(`cannot write the baseline ${path}: it is not a plain file`);
  try {
    return { ...parseBaseline(location, readFileSync(path)), path, stale };
  } catch (error) {
    throw new UsageError(`cannot use the baseline ${path}: ${plainReason(error)}`);
  }
}

/** For each job, the baseline that its configuration names. */
export function configuredBaselines(jobs: Job[]): (OpenBaseline | undefined)[] {
  const known = new Map<string, OpenBaseline>();
  const read = (location: string): OpenBaseline => {
    const path = relative('.', location) || '.';
    const stats = statOf(path);
    if (stats?.isFile()) return readBaseline(path, false);
    const reason = stats ? 'it is not a plain file' : `there is no such file. Make it with --write-baseline ${path}`;
    throw new UsageError(`cannot use the baseline ${path}: ${reason}`);
  };
  return jobs.map(({ baseline }) =>
    baseline === undefined ? undefined : cached(known, baseline, () => read(baseline)),
  );
}

/** A result without the findings that the baseline has. It notes the entries that are stale. */
export function withoutKnown(baseline: OpenBaseline, job: Job, result: FileResult): FileResult {
  const key = keyIn(baseline, result.location);
  const { known, unmatched } = match(baseline.files.get(key) ?? [], result.findings);
  const isJudged = !result.skipped && !result.isNotPerl && result.unparsed.length === 0 && !job.bytes;
  if (isJudged) baseline.stale.set(key, staleAmong(match(unmatched, result.unshown ?? []).unmatched, job.settings));
  return { ...result, findings: result.findings.filter((it) => !known.has(it)) };
}

const isGone = (location: string): boolean => !existsSync(nativePath(location));

/** Says how many entries are stale, or removes them. Those of a file that is gone count if it lay among `searched`. */
export function tendBaseline(baseline: OpenBaseline, searched: string[], prunes: boolean): void {
  const { path, files, stale } = baseline;
  for (const [key, entries] of files) {
    const location = locationIn(baseline, key);
    if (!stale.has(key) && searched.some((it) => isAtOrBelow(it, location)) && isGone(location))
      stale.set(key, entries);
  }
  const count = countOf(stale);
  const entries = `${String(count)} ${count === 1 ? 'entry' : 'entries'}`;
  if (prunes && count > 0) save(baseline, withoutStale(baseline, stale));
  if (prunes) complain(`pruned ${entries} from ${path}`);
  else if (count > 0)
    complain(
      `${entries} of ${path} no longer ${count === 1 ? 'matches' : 'match'} a finding; prune with --prune-baseline`,
    );
}

/** Records the findings of the files that were checked. Other files that still exist keep their entries. */
export function writeBaseline(baseline: OpenBaseline, results: FileResult[]): void {
  const { files } = baseline;
  for (const key of files.keys()) if (isGone(locationIn(baseline, key))) files.delete(key);
  for (const { skipped, location, findings } of results) {
    if (!skipped) files.set(keyIn(baseline, location), findings.map(fingerprintOf).sort());
  }
  save(baseline, files);
}

function save({ path, bytes }: OpenBaseline, files: Baseline['files']): void {
  try {
    replaceFile(path, bytes, bytesOfBaseline(files));
  } catch (error) {
    throw new UsageError(`cannot write the baseline ${path}: ${plainReason(error)}`);
  }
}
