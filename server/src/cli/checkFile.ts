import { createTwoFilesPatch, OMIT_HEADERS } from 'diff';
import { sep } from 'node:path';
import { Refusal } from '../common/refusal';
import { disk, plainReason, readPlainFile } from '../disk/disk';
import { replaceFile } from '../disk/replaceFile';
import { PerlDocument } from '../features/document';
import type { Finding } from '../features/findings';
import { anyFix, fixAll, safeFix } from '../features/fixAll';
import { levelOf } from '../features/settings';
import { isMostlyNotPerl } from '../model/queries/language';
import { decode, encode, encodeUtf8, readable, type Decoded } from '../project/encoding';
import { Project } from '../project/project';
import { barewordHandle } from '../rules/opening/bareword-handle';
import type { Severity } from '../rules/rule';
import type { Job } from './jobs';
import { limitGarbage } from './memory';
import { excerptOf, placeOfFar, placesIn, type Place } from './places';

export interface Task {
  hints: boolean;
  fixes: 'safe' | 'all' | undefined;
  /** Whether fixes become a patch, and not a changed file. */
  diff: boolean;
  /** Whether to find out which findings have a fix. */
  countsFixes: boolean;
}

export interface Reported extends Place {
  rule: string;
  level: Severity;
  message: string;
  excerpt: [string, string, string];
  /** The lines of the other places where it shows. */
  otherLines: string[];
  /** It has a `location` if it is in another file. */
  cause: (Place & { message: string; location?: string }) | undefined;
  fix: 'safe' | 'unsafe' | undefined;
}

export interface FileResult {
  file: string;
  location: string;
  findings: Reported[];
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
  /** No file is written until all are checked, since one may be the library of another. */
  unsaved?: { before: Uint8Array; after: Uint8Array };
}

export function emptyResult({ file, location }: Job, skipped?: string): FileResult {
  return { file, location, findings: [], unparsed: [], fixedCount: 0, skipped };
}

export const newProject = (): Project => new Project(disk, { isOnWindows: process.platform === 'win32' });

export async function checkFile(job: Job, task: Task, project: Project): Promise<FileResult> {
  if (job.problem) return emptyResult(job, job.problem);
  try {
    const bytes = job.bytes ?? readPlainFile(job.location);
    const decoded = decode(bytes);
    const isWanted = ({ level, rule }: Finding): boolean =>
      task.hints || level !== 'hint' || (job.settings.select !== undefined && levelOf(job.settings, rule) === 'hint');
    let original = await project.settle(new PerlDocument(decoded.text, job.settings), job.place, false);
    const renames = (finding: Finding): boolean => finding.rule === barewordHandle && isWanted(finding);
    if ((task.fixes ?? task.countsFixes) && original.findings.some(renames))
      original = await project.settle(original, job.place, true);
    limitGarbage();
    const choose = task.fixes === 'all' ? anyFix : safeFix;
    const { document, count } = task.fixes
      ? fixAll(original, (finding) => (isWanted(finding) ? choose(finding) : undefined))
      : { document: original, count: 0 };
    const delivery = count > 0 ? deliver(job, task, bytes, { ...decoded, text: document.text }) : {};
    return {
      ...emptyResult(job),
      ...delivery,
      ...describe(task.diff ? original : document, isWanted, task),
      fixedCount: count,
    };
  } catch (error) {
    const isExpected = error instanceof Refusal || (error instanceof Error && 'errno' in error);
    return emptyResult(job, `${isExpected ? '' : 'internal error: '}${plainReason(error)}`);
  }
}

function deliver(job: Job, task: Task, before: Uint8Array, fixed: Decoded): Pick<FileResult, 'output' | 'unsaved'> {
  const after = encode(fixed);
  if (task.diff) return { output: patchOf(job.file, before, after, fixed.encoding) };
  // A copy has no spare room, which would go to the main thread too.
  return job.bytes ? { output: after } : { unsaved: { before: Uint8Array.from(before), after: after.slice() } };
}

/** Writes a fixed file. If that fails, the result is that of the file as it stays. */
export async function save(
  job: Job,
  task: Task,
  project: Project,
  { unsaved, ...result }: FileResult,
): Promise<FileResult> {
  try {
    if (unsaved) replaceFile(job.location, unsaved.before, unsaved.after);
    return result;
  } catch (error) {
    return { ...(await checkFile(job, { ...task, fixes: undefined }, project)), notFixed: plainReason(error) };
  }
}

/** A patch in the file's own bytes, so that `patch -p0` takes it. For UTF-16, which `patch` cannot do, it is one to read. */
function patchOf(file: string, before: Uint8Array, after: Uint8Array, encoding: Decoded['encoding']): Uint8Array {
  const bytesAsText = (bytes: Uint8Array): string =>
    Buffer.from(encoding === 'utf-8' ? bytes : Buffer.from(decode(bytes).text)).toString('latin1');
  const patch = createTwoFilesPatch('', '', bytesAsText(before), bytesAsText(after), undefined, undefined, {
    context: 3,
    headerOptions: OMIT_HEADERS,
  });
  const name = nameInPatch(file.replaceAll(sep, '/'));
  return Buffer.from(`--- ${name}\n+++ ${name}\n${patch}`, 'latin1');
}

/** As Git writes it: `patch` ends a name at a blank unless a tab follows, and takes any byte in C's quotes. */
function nameInPatch(path: string): string {
  const bytes = Buffer.from(encodeUtf8(path)).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return (escaped === bytes && !/^ | $/.test(bytes) ? bytes : `"${escaped}"`) + (bytes.includes(' ') ? '\t' : '');
}

function describe(
  document: PerlDocument,
  isWanted: (finding: Finding) => boolean,
  task: Task,
): Pick<FileResult, 'findings' | 'unparsed' | 'isNotPerl'> {
  const placeOf = placesIn(document);
  const findings = document.findings.filter(isWanted).map((finding): Reported => {
    const { at, rule, level, message, cause } = finding;
    const fix = task.countsFixes ? finding.fix?.() : undefined;
    return {
      ...placeOf(at),
      rule: rule.id,
      level,
      message: readable(message),
      excerpt: excerptOf(document, at),
      otherLines: finding.alsoAt?.slice(0, 50).map((it) => excerptOf(document, it).join('')) ?? [],
      cause: cause && { ...(cause.far ? placeOfFar(cause.far) : placeOf(cause.at)), message: cause.message },
      fix: fix && (fix.isSafe ? 'safe' : 'unsafe'),
    };
  });
  const unparsed = document.model.tree.unparsed.map(({ start, end }) => {
    const { line, endLine } = placeOf({ start, end: Math.max(start, end - 1) });
    return { line, endLine };
  });
  // A slice of a string keeps the whole string alive, and so would keep every file in memory. A clone does not.
  return {
    findings: findings.length > 0 ? structuredClone(findings) : findings,
    unparsed,
    isNotPerl: isMostlyNotPerl(document.model),
  };
}
