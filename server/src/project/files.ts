// A location is an absolute path with `/` between its names. On a file system other than the disk, `scheme://authority` comes first.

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
}

export function childOf(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

export function parentOf(location: string): string | undefined {
  const root = /^(?:[\w+.-]+:\/\/[^/]*|\/\/[^/]+\/[^/]+|[a-z]:)?\/?/i.exec(location)?.[0] ?? '';
  if (location.length <= root.length) return undefined;
  const parent = location.slice(0, Math.max(location.lastIndexOf('/'), root.length));
  return parent === '' ? undefined : parent;
}

/** Where a path leads from a folder; nothing if it climbs past the root. */
export function resolveFrom(folder: string, path: string): string | undefined {
  if (/^[a-z]:\//i.test(path)) return path;
  let location: string | undefined = path.startsWith('/') ? folder.replace(/(?<![:/])\/(?!\/).*|^\/.*/s, '/') : folder;
  for (const name of path.split('/').filter((it) => it !== '' && it !== '.')) {
    location = location && (name === '..' ? parentOf(location) : childOf(location, name));
  }
  return location;
}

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
  for (const key of known.keys()) if (key === location || pathBelow(location, key)) known.delete(key);
  return known.size < size;
}

/** Whether something lies in a folder once all links are followed. Where that cannot be told, it does not. */
export async function staysInside(files: Files, root: string, location: string): Promise<boolean> {
  const [top, target] = await Promise.all(
    [root, location].map((it) => files.realLocationOf(it).catch(() => undefined)),
  );
  return top !== undefined && target !== undefined && (target === top || pathBelow(top, target) !== undefined);
}

/** Whether a location that is written as one inside a folder leads out of it through a link. */
export async function leadsOut(files: Files, root: string, location: string): Promise<boolean> {
  if (pathBelow(root, location) === undefined) return false;
  const real = await files.realLocationOf(location).catch(() => undefined);
  return real !== undefined && !(await staysInside(files, root, location));
}
