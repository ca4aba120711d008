// A baseline knows a finding by its file, its rule and the text of its line, so it survives lines that move.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Marks } from '../features/marks';
import { levelOf, type Settings } from '../features/settings';
import { RULES } from '../rules/catalogue';
import { decode } from './encoding';
import { isAtOrBelow, parentOf, pathBelow, resolveFrom } from './files';

const VERSION = 1;

export interface Baseline {
  location: string;
  /** What the file held; nothing if it is yet to be made. */
  bytes: Uint8Array | undefined;
  /** For each path, from the folder of the baseline, a fingerprint for each finding. */
  files: Map<string, string[]>;
}

/** Throws the reason, if the bytes are none. */
export function parseBaseline(location: string, bytes: Uint8Array): Baseline {
  let json: unknown;
  try {
    json = JSON.parse(decode(bytes).text);
  } catch {
    throw new Error('it is not valid JSON');
  }
  const { version, files } = (json ?? {}) as { version?: unknown; files?: unknown };
  if (typeof version === 'number' && version > VERSION) throw new Error('a newer perl-file-io wrote it');
  const entries = typeof files === 'object' && files ? Object.entries(files) : undefined;
  const isList = (value: unknown): boolean => Array.isArray(value) && value.every((it) => typeof it === 'string');
  if (version !== VERSION || !entries?.every(([, list]) => isList(list))) throw new Error('it is no baseline');
  return { location, bytes, files: new Map(entries as [string, string[]][]) };
}

export function bytesOfBaseline(files: Baseline['files']): Uint8Array {
  const entries = [...files].filter(([, list]) => list.length > 0).sort(([a], [b]) => (a < b ? -1 : 1));
  return new TextEncoder().encode(
    `${JSON.stringify({ version: VERSION, files: Object.fromEntries(entries) }, null, 2)}\n`,
  );
}

export const digestOf = (text: string): string => bytesToHex(sha256(new TextEncoder().encode(text)));

const fingerprintAt = (rule: string, line: string): string =>
  `${rule} ${digestOf(line.replace(/\s+/g, '')).slice(0, 16)}`;

export const fingerprintOf = ({ rule, excerpt }: Marks): string => fingerprintAt(rule, excerpt.join(''));

/** The path under which a baseline has a file. One on another drive keeps its whole location. */
export function keyIn(baseline: Baseline, location: string): string {
  let climb = '';
  for (let it = parentOf(baseline.location); it !== undefined; it = parentOf(it), climb += '../')
    if (isAtOrBelow(it, location)) return climb + (pathBelow(it, location) ?? '');
  return location;
}

export const locationIn = ({ location }: Baseline, key: string): string =>
  resolveFrom(parentOf(location) ?? location, key) ?? key;

/** Each entry stands for one finding, so a line that is copied once more is new. */
export function match<Found extends Marks>(
  entries: readonly string[],
  findings: readonly Found[],
): { known: Set<Found>; unmatched: string[] } {
  const left = new Map<string, number>();
  for (const entry of entries) left.set(entry, (left.get(entry) ?? 0) + 1);
  const takes = (fingerprint: string): boolean => {
    const count = left.get(fingerprint) ?? 0;
    left.set(fingerprint, count - 1);
    return count > 0;
  };
  const known = new Set(entries.length > 0 ? findings.filter((it) => takes(fingerprintOf(it))) : []);
  for (const it of entries.length > known.size ? findings : [])
    if (!known.has(it) && it.otherLines.some((line) => takes(fingerprintAt(it.rule, line)))) known.add(it);
  return { known, unmatched: entries.filter(takes) };
}

/** Of the entries that match nothing, those whose rule has run. The others may still hold. */
export function staleAmong(unmatched: readonly string[], settings: Settings): string[] {
  return unmatched.filter((entry) => {
    const rule = RULES.get(entry.split(' ', 1)[0] ?? '');
    return rule !== undefined && levelOf(settings, rule) !== 'off';
  });
}

/** For each path, the entries that no longer match. */
export type Stale = ReadonlyMap<string, readonly string[]>;

export const countOf = (stale: Stale): number => [...stale.values()].reduce((sum, { length }) => sum + length, 0);

export function withoutStale({ files }: Baseline, stale: Stale): Baseline['files'] {
  return new Map(
    [...files].map(([key, entries]) => {
      const kept = [...entries];
      for (const entry of stale.get(key) ?? []) kept.splice(kept.indexOf(entry), 1);
      return [key, kept];
    }),
  );
}
