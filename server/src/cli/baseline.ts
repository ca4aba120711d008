// A baseline knows a finding by its file, its rule and the text of its line, so it survives lines that move.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { plainReason, statOf } from '../disk/disk';
import { nativePath } from '../disk/paths';
import { replaceFile } from '../disk/replaceFile';
import { decode } from '../project/encoding';
import type { FileResult, Reported } from './checkFile';
import { UsageError } from './terminal';

const VERSION = 1;

export interface Baseline {
  path: string;
  /** What the file held; nothing if it is yet to be made. */
  bytes: Uint8Array | undefined;
  /** For each path, from the folder of the baseline, a fingerprint for each finding. */
  files: Map<string, string[]>;
}

function fingerprintAt(rule: string, line: string): string {
  return `${rule} ${createHash('sha256').update(line.replace(/\s+/g, '')).digest('hex').slice(0, 16)}`;
}

export function fingerprintOf({ rule, excerpt }: Reported): string {
  return fingerprintAt(rule, excerpt.join(''));
}

function keyOf(baseline: Baseline, { location }: FileResult): string {
  return relative(dirname(baseline.path), location).replaceAll(sep, '/');
}

export function readBaseline(path: string, isToBeWritten: boolean): Baseline {
  if (isToBeWritten && !existsSync(path)) return { path, bytes: undefined, files: new Map() };
  // Reading a terminal, or the pipe that this run writes to, would wait for ever.
  if (isToBeWritten && !statOf(path)?.isFile())
    throw new UsageError(`cannot write the baseline ${path}: it is not a plain file`);
  try {
    const bytes = readFileSync(path);
    const { version, files } = (JSON.parse(decode(bytes).text) ?? {}) as { version?: unknown; files?: unknown };
    if (typeof version === 'number' && version > VERSION) throw new Error('a newer perl-file-io wrote it');
    const entries = typeof files === 'object' && files ? Object.entries(files) : undefined;
    const isList = (value: unknown): boolean => Array.isArray(value) && value.every((it) => typeof it === 'string');
    if (version !== VERSION || !entries?.every(([, list]) => isList(list))) throw new Error('it is no baseline');
    return { path, bytes, files: new Map(entries as [string, string[]][]) };
  } catch (error) {
    const reason = error instanceof SyntaxError ? 'it is not valid JSON' : plainReason(error);
    throw new UsageError(`cannot use the baseline ${path}: ${reason}`);
  }
}

/** A result without the findings that the baseline has. A line that is copied once more is new. */
export function withoutKnown(baseline: Baseline, result: FileResult): FileResult {
  const left = new Map<string, number>();
  for (const known of baseline.files.get(keyOf(baseline, result)) ?? []) left.set(known, (left.get(known) ?? 0) + 1);
  const takes = (fingerprint: string): boolean => {
    const count = left.get(fingerprint) ?? 0;
    left.set(fingerprint, count - 1);
    return count > 0;
  };
  const findings = result.findings
    .filter((finding) => !takes(fingerprintOf(finding)))
    .filter(({ rule, otherLines }) => !otherLines.some((line) => takes(fingerprintAt(rule, line))));
  return { ...result, findings };
}

/** Records the findings of the files that were checked. Other files that still exist keep their entries. */
export function writeBaseline(baseline: Baseline, results: FileResult[]): void {
  const { path, bytes, files } = baseline;
  for (const key of files.keys()) if (!existsSync(nativePath(resolve(dirname(path), key)))) files.delete(key);
  for (const result of results) {
    if (!result.skipped) files.set(keyOf(baseline, result), result.findings.map(fingerprintOf).sort());
  }
  const entries = [...files].filter(([, list]) => list.length > 0).sort(([a], [b]) => (a < b ? -1 : 1));
  const json = JSON.stringify({ version: VERSION, files: Object.fromEntries(entries) }, null, 2);
  try {
    replaceFile(path, bytes, Buffer.from(`${json}\n`));
  } catch (error) {
    throw new UsageError(`cannot write the baseline ${path}: ${plainReason(error)}`);
  }
}
