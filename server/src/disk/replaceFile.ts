import * as fs from 'node:fs';
import { Refusal } from '../common/refusal';
import { nativePath } from './paths';

/**
 * Gives a file new contents. It stays the same file, since only so do its owner, its ACL and its extended attributes
 * stay: Node can copy none of the last two. `expected` is what it held when it was read; nothing for a file that is new.
 */
export function replaceFile(path: string, expected: Uint8Array | undefined, bytes: Uint8Array): void {
  const target = nativePath(path);
  if (!expected) {
    fs.writeFileSync(target, bytes, { flag: 'wx' });
    return;
  }
  const { mode, nlink } = fs.statSync(target);
  // Root passes every test of access.
  if ((mode & 0o222) === 0) throw new Refusal('it is read-only');
  if (nlink > 1) throw new Refusal('it has other hard links, which would change with it');
  const descriptor = fs.openSync(target, 'r+');
  try {
    if (!fs.readFileSync(descriptor).equals(expected)) throw new Refusal('it changed while it was being checked');
    overwrite(descriptor, expected, bytes);
    // A write clears the setuid and setgid bits.
    if (fs.fstatSync(descriptor).mode !== mode) fs.fchmodSync(descriptor, mode & 0o7777);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The file is a whole script between any two steps: blanks take the room first, and fill what is left over. */
function overwrite(descriptor: number, old: Uint8Array, bytes: Uint8Array): void {
  const padded = Buffer.alloc(Math.max(old.length, bytes.length), ' ');
  try {
    writeAt(descriptor, padded.subarray(old.length), old.length);
    padded.set(bytes);
    writeAt(descriptor, padded, 0);
    fs.ftruncateSync(descriptor, bytes.length);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.ftruncateSync(descriptor, old.length);
    writeAt(descriptor, old, 0);
    throw error;
  }
}

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}
