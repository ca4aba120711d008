import { disk, readPlainFile } from '../disk/disk';
import { auditOf } from '../features/audit/audit';
import { PerlDocument } from '../features/document';
import { decode } from '../project/encoding';
import { Project } from '../project/project';
import { whySkipped } from './checkFile';
import { auditAsJson, auditAsMarkdown, auditAsText, type FileAudit } from './formats/audit';
import { readInput, refuseMixedInput } from './input';
import { jobsFor, type Job, type JobOptions } from './jobs';
import { complain, progressMeter } from './terminal';

const FORMATS = { text: auditAsText, json: auditAsJson, markdown: auditAsMarkdown };

export interface AuditOptions extends Pick<JobOptions, 'config' | 'exclude'> {
  format?: keyof typeof FORMATS;
  stdinFilename?: string;
}

/** Runs `audit`, and gives its exit code. */
export async function audit(paths: string[], options: AuditOptions): Promise<number> {
  const { format = 'text', stdinFilename, config, exclude } = options;
  refuseMixedInput(paths, stdinFilename);
  const input = paths.includes('-') ? await readInput(false) : undefined;
  const named = input ? [stdinFilename ?? '-'] : paths.length > 0 ? paths : ['.'];
  const jobs = await jobsFor(named, { config, exclude }, input);
  const project = new Project(disk, { isOnWindows: process.platform === 'win32', labelsValues: true });
  const meter = progressMeter(jobs.length);
  const results: FileAudit[] = [];
  for (const job of jobs) meter.show(results.push(await auditFile(job, project)));
  meter.clear();
  const audited = new Set(jobs.flatMap(({ location, realLocation }) => [location, realLocation]));
  for (const result of results) {
    result.unknown = result.unknown.filter(({ library }) => library === undefined || !audited.has(library));
    if (result.skipped) complain(`skipped ${result.file}: ${result.skipped}`);
  }
  process.stdout.write(FORMATS[format](results));
  return results.some(({ skipped }) => skipped) ? 2 : 0;
}

async function auditFile(job: Job, project: Project): Promise<FileAudit> {
  const { file, problem } = job;
  const skipping = (skipped: string): FileAudit => ({
    file,
    skipped,
    effects: [],
    unknown: [{ line: 1, reason: `This file was not read: ${skipped}.` }],
  });
  if (problem) return skipping(problem);
  try {
    const { text } = decode(job.bytes ?? readPlainFile(job.location));
    const alone = new PerlDocument(text, { ...job.settings, labelsValues: true });
    const document = await project.settle(alone, { ...job.place, readsData: false }, false);
    // A clone does not keep the whole text alive, as a slice of it would.
    return { file, ...structuredClone(auditOf(document)) };
  } catch (error) {
    return skipping(whySkipped(error));
  }
}
