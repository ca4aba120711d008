import {
  closeSync,
  constants,
  existsSync,
  fstatSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
  type Dirent,
  type Stats,
} from 'node:fs';
import { constants as system } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { Refusal } from '../common/refusal';
import { MAX_SIZE, TOO_LARGE } from '../features/document';
import { decodeUtf8 } from '../project/encoding';
import { reasonOf, type Files, type FolderEntry } from '../project/files';
import { nativePath, realPathOf } from './paths';

export function locationOf(path: string): string {
  return resolve(path).replaceAll(sep, '/');
}

/** Node has words for the errors that libuv knows, and only a name or a number for the others. */
const OTHER_ERRORS = new Map([
  ['EDQUOT', 'disk quota exceeded'],
  ['ESTALE', 'stale file handle'],
  ['ENOLCK', 'no locks available'],
]);

/** What went wrong, without the name of the system call and the path. */
export function plainReason(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  if (typeof errno !== 'number') return reasonOf(error);
  const [name] = Object.entries(system.errno).find(([, number]) => number === -errno) ?? [];
  const known = getSystemErrorMap().get(errno)?.[1] ?? OTHER_ERRORS.get(name ?? '');
  return known ?? `error ${name ?? `number ${String(Math.abs(errno))}`} of the operating system`;
}

/** Reads a plain file, or its first bytes, for which `room` can be given. It never waits on a pipe. */
export function readPlainFile(path: string, headLength?: number, room?: Buffer): Buffer {
  const descriptor = openSync(nativePath(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Refusal('not a plain file');
    if (headLength === undefined && stats.size > MAX_SIZE) throw new Refusal(TOO_LARGE);
    if (headLength === undefined) return readFileSync(descriptor);
    const head = room ?? Buffer.alloc(headLength);
    return head.subarray(0, readSync(descriptor, head, 0, headLength, null));
  } finally {
    closeSync(descriptor);
  }
}

export function statOf(path: string, stat: (path: string | Buffer) => Stats = statSync): Stats | undefined {
  try {
    return stat(nativePath(path));
  } catch {
    return undefined;
  }
}

/** A listing of Windows calls every reparse point a link, the folders of OneDrive too. `lstat` knows better. */
export function describe(folder: string, entry: Dirent<Buffer>): FolderEntry {
  const name = decodeUtf8(entry.name);
  const isLink = entry.isSymbolicLink() && (statOf(join(folder, name), lstatSync)?.isSymbolicLink() ?? true);
  const target = entry.isSymbolicLink() ? statOf(join(folder, name)) : entry;
  return { name, kind: target?.isFile() ? 'file' : target?.isDirectory() ? 'folder' : 'other', isLink };
}

// Blocking calls take a fraction of the time of the others, and each of these is short.
function promised<Result>(action: () => Result): Promise<Result> {
  try {
    return Promise.resolve(action());
  } catch (error) {
    return Promise.reject(new Refusal(plainReason(error)));
  }
}

export const disk: Files = {
  read: (path, headLength) => promised(() => readPlainFile(path, headLength)),
  list: (path) =>
    promised(() =>
      readdirSync(nativePath(path), { withFileTypes: true, encoding: 'buffer' }).map((entry) => describe(path, entry)),
    ),
  exists: (path) => promised(() => existsSync(nativePath(path))),
  sizeOf: (path) => promised(() => statSync(nativePath(path)).size),
  realLocationOf: (path) => promised(() => locationOf(realPathOf(path))),
};
