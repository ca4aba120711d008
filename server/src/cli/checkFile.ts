import { Refusal } from '../common/refusal';
import { plainReason } from '../disk/disk';
import { Overtaken, replaceFile } from '../disk/replaceFile';
import { refuseIfTorn } from '../disk/safeguards';
import { PerlDocument } from '../features/document';
import type { Finding, FixKind } from '../features/findings';
import { anyFix, fixAll, safeFix } from '../features/fixAll';
import { Marks, marksOf } from '../features/marks';
import { levelOf } from '../features/settings';
import { isMostlyNotPerl } from '../model/queries/language';
import { decode, encode, readable, type Decoded } from '../project/encoding';
import type { Files } from '../project/files';
import { Project } from '../project/project';
import { barewordHandle } from '../rules/opening/bareword-handle';
import type { Cause, Severity } from '../rules/rule';
import type { Job } from './jobs';
import { patchOf } from './patch';
import { placeOfFar, placesIn, type Place } from './places';

export interface Task {
  hints: boolean;
  fixes: 'safe' | 'all' | undefined;
  /** Whether fixes become a patch, and not a changed file. */
  diff: boolean;
  /** Whether to find out which findings have a fix. */
  countsFixes: boolean;
  hasBaseline: boolean;
}

/** It has a `location` if it is in another file. */
export type Related = Place & { message: string; location?: string };

export interface Reported extends Place, Marks {
  level: Severity;
  message: string;

  cause: Related | undefined;
  /** The way of a value from the cause on. */
  steps: Related[] | undefined;
  fix: FixKind | undefined;
  /** Why there is no fix, or only a manual one. */
  fixNote: string | undefined;
}

export interface FileResult {
  file: string;
  location: string;
  findings: Reported[];
  /** The hints that were not asked for. An entry of a baseline may be for one of them. */
  unshown?: Marks[];
  unparsed: { line: number; endLine: number }[];
  /** Whether so little of it parsed that it got no findings. */
  isNotPerl?: boolean;
  fixedCount: number;
  /** Why it was not checked. */
  skipped?: string;
  /** Why its fixes were not saved. */
  notFixed?: string;
  /** The patch, or the fixed text of standard input. */
  output?: Uint8Array;
  /** What was asked of the disk for it, where the cache wants to know. */
  probes?: string[];
  /** No file is written until all are checked, since one may be the library of another. */
  unsaved?: { before: Uint8Array; after: Uint8Array };
}

export function emptyResult({ file, location }: Job, skipped?: string): FileResult {
  return { file, location, findings: [], unparsed: [], fixedCount: 0, skipped };
}

export const newProject = (files: Files): Project => new Project(files, { isOnWindows: process.platform === 'win32' });

export async function checkFile(job: Job, task: Task, project: Project): Promise<FileResult> {
  if (job.problem) return emptyResult(job, job.problem);
  try {
    if (!job.bytes) refuseIfTorn(job.realLocation);
    const bytes = job.bytes ?? (await project.files.read(job.location));
    const decoded = decode(bytes);
    const isWanted = ({ level, rule }: Finding): boolean =>
      task.hints || level !== 'hint' || (job.settings.select !== undefined && levelOf(job.settings, rule) === 'hint');
    let original = await project.settle(new PerlDocument(decoded.text, job.settings), job.place, false);
    const renames = (finding: Finding): boolean => finding.rule === barewordHandle && isWanted(finding);
    if ((task.fixes ?? task.countsFixes) && original.findings.some(renames))
      original = await project.settle(original, job.place, true);
    const choose = task.fixes === 'all' ? anyFix : safeFix;
    const { document, count, changes } = task.fixes
      ? fixAll(original, (finding) => (isWanted(finding) ? choose(finding) : undefined))
      : { document: original, count: 0, changes: [] };
    const fixed = { ...decoded, text: document.text };
    const delivery =
      count === 0
        ? {}
        : task.diff
          ? { output: patchOf(job.file, decoded, fixed, changes) }
          : deliver(job, bytes, fixed);
    return {
      ...emptyResult(job),
      ...delivery,
      ...describe(task.diff ? original : document, isWanted, task),
      fixedCount: count,
    };
  } catch (error) {
    return emptyResult(job, whySkipped(error));
  }
}

export function whySkipped(error: unknown): string {
  const isExpected = error instanceof Refusal || (error instanceof Error && 'errno' in error);
  return `${isExpected ? '' : 'internal error: '}${plainReason(error)}`;
}

function deliver(job: Job, before: Uint8Array, fixed: Decoded): Pick<FileResult, 'output' | 'unsaved'> {
  const after = encode(fixed);
  // A copy has no spare room, which would go to the main thread too.
  return job.bytes ? { output: after } : { unsaved: { before: Uint8Array.from(before), after: after.slice() } };
}

const MAX_RETRIES = 8;

/** Writes a fixed file. One that has changed meanwhile is fixed anew. If it fails, the result is that of the file as it stays. */
export async function save(job: Job, task: Task, project: Project, first: FileResult): Promise<FileResult> {
  let next = first;
  for (let retries = 0; ; retries++) {
    const { unsaved, ...result } = next;
    try {
      if (unsaved) replaceFile(job.location, unsaved.before, unsaved.after);
      return result;
    } catch (error) {
      if (!(error instanceof Overtaken) || retries === MAX_RETRIES)
        return { ...(await checkFile(job, { ...task, fixes: undefined }, project)), notFixed: plainReason(error) };
      next = await checkFile(job, task, project);
    }
  }
}

function describe(
  document: PerlDocument,
  isWanted: (finding: Finding) => boolean,
  task: Task,
): Pick<FileResult, 'findings' | 'unshown' | 'unparsed' | 'isNotPerl'> {
  const placeOf = placesIn(document);
  const related = ({ at, external, message }: Cause): Related => ({
    ...(external ? placeOfFar(external) : placeOf(at)),
    message: readable(message),
  });
  const findings = document.findings.filter(isWanted).map((finding): Reported => {
    const { at, level, message, cause } = finding;
    const { kind, note } = task.countsFixes ? finding.prospect() : {};
    return {
      ...placeOf(at),
      ...marksOf(document, finding),
      level,
      message: readable(message),
      cause: cause && related(cause),
      steps: finding.steps?.map(related),
      fix: kind,
      fixNote: note && readable(note),
    };
  });
  const unparsed = document.model.tree.unparsed.map(({ start, end }) => {
    const { line, endLine } = placeOf({ start, end: Math.max(start, end - 1) });
    return { line, endLine };
  });
  // A slice of a string keeps the whole string alive, and so would keep every file in memory. A clone does not.
  return {
    findings: findings.length > 0 ? structuredClone(findings) : findings,
    unshown: task.hasBaseline
      ? structuredClone(document.findings.flatMap((it) => (isWanted(it) ? [] : marksOf(document, it))))
      : undefined,
    unparsed,
    isNotPerl: isMostlyNotPerl(document.model),
  };
}
