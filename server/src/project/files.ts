// A location is an absolute path with `/` between its names. On a file system other than the disk, `scheme://authority` comes first.

import { cached } from '../common/collections';

export interface FolderEntry {
  name: string;
  /** A link has the kind of its target. Pipes, devices and broken links are `other`. */
  kind: 'file' | 'folder' | 'other';
  isLink: boolean;
}

/** All that the project code needs of a file system. Each call rejects with a reason to show. */
export interface Files {
  /** With `headLength`, the result may stop after that many bytes. */
  read(location: string, headLength?: number): Promise<Uint8Array>;
  list(location: string): Promise<FolderEntry[]>;
  exists(location: string): Promise<boolean>;
  sizeOf(location: string): Promise<number>;
  /** Where it is once all links are followed; nothing on a file system that cannot tell. */
  realLocationOf(location: string): Promise<string | undefined>;
  /** On a file system that notes who asks what: makes an answer once, and notes its questions for all who use it. */
  remember?: <Answer>(known: Map<string, Promise<Answer>>, key: string, make: () => Promise<Answer>) => Promise<Answer>;
}

/** Whatever is made of files and kept must be kept through this, or the cache would miss what a result depends on. */
export function remembered<Answer>(
  { remember = cached }: Files,
  known: Map<string, Promise<Answer>>,
  key: string,
  make: () => Promise<Answer>,
): Promise<Answer> {
  return remember(known, key, make);
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

const ROOT = /^(?:[\w+.-]{2,}:\/\/[^/]*|\/\/[^/]+\/[^/]+|[a-z]:)?\/?/i;
const ON_WINDOWS = /^(?:[a-z]:(?:\/|$)|\/\/[^/]+\/[^/])/i;

const rootOf = (location: string): string => ROOT.exec(location)?.[0] ?? '';

export function parentOf(location: string): string | undefined {
  const root = rootOf(location);
  if (location.length <= root.length) return undefined;
  const parent = location.slice(0, Math.max(location.lastIndexOf('/'), root.length));
  return parent === '' ? undefined : parent;
}

/** A path with `/` between its names, if the folder that it starts from lies on Windows. */
export function withSlashes(folder: string, path: string): string {
  return ON_WINDOWS.test(folder) ? path.replaceAll('\\', '/') : path;
}

/** Where a path leads from a folder; nothing if it climbs past the root, or that cannot be told. */
export function resolveFrom(folder: string, written: string): string | undefined {
  const isOnWindows = ON_WINDOWS.test(folder);
  const path = withSlashes(folder, written);
  // `c:name` starts from wherever the process last was on that drive.
  if (/^[a-z]:/i.test(path) && !(isOnWindows && path.charAt(2) === '/')) return undefined;
  const ownRoot = isOnWindows && ON_WINDOWS.test(path) ? rootOf(path) : undefined;
  let location: string | undefined = ownRoot ?? (path.startsWith('/') ? rootOf(folder) : folder);
  for (const name of path
    .slice(ownRoot?.length)
    .split('/')
    .filter((it) => it !== '' && it !== '.')) {
    location = location && (name === '..' ? parentOf(location) : childOf(location, name));
  }
  return location && isOnWindows && ON_WINDOWS.test(path.startsWith('/') ? folder : path)
    ? speltAs(folder, location)
    : location;
}

/** Windows knows no case, and an editor lowers the letter of a drive. What a location shares with a folder is spelt as that is. */
function speltAs(folder: string, location: string): string {
  const [known, names] = [folder.split('/'), location.split('/')];
  const differs = names.findIndex((name, i) => name.toLowerCase() !== known[i]?.toLowerCase());
  const shared = differs < 0 ? names.length : differs;
  return [...known.slice(0, shared), ...names.slice(shared)].join('/');
}

export const isAtOrBelow = (folder: string, location: string): boolean =>
  location === folder || pathBelow(folder, location) !== undefined;

/** The path from a folder to something below it. */
export function pathBelow(folder: string, location: string): string | undefined {
  const prefix = childOf(folder, '');
  return location.startsWith(prefix) && location !== prefix ? location.slice(prefix.length) : undefined;
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Drops what is known of a file, or of all in a folder. Tells whether there was any. */
export function forgetBelow(known: Map<string, unknown>, location: string): boolean {
  const { size } = known;
  for (const key of known.keys()) if (isAtOrBelow(location, key)) known.delete(key);
  return known.size < size;
}

/** Whether something lies in a folder once all links are followed. Where that cannot be told, it does not. */
export async function staysInside(files: Files, root: string, location: string): Promise<boolean> {
  const [top, target] = await Promise.all(
    [root, location].map((it) => files.realLocationOf(it).catch(() => undefined)),
  );
  return top !== undefined && target !== undefined && isAtOrBelow(top, target);
}

/** Whether a location that is written as one inside a folder leads out of it through a link. */
export async function leadsOut(files: Files, root: string, location: string): Promise<boolean> {
  if (pathBelow(root, location) === undefined) return false;
  const real = await files.realLocationOf(location).catch(() => undefined);
  return real !== undefined && !(await staysInside(files, root, location));
}
