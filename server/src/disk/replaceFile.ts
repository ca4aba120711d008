import * as fs from 'node:fs';
import { Refusal } from '../common/refusal';
import { nativePath, realPathOf } from './paths';
import { Safeguards, refuseIfTorn } from './safeguards';

/** The file no longer holds the text that the new one was made from. */
export class Overtaken extends Refusal {}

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
  const realPath = realPathOf(path);
  const descriptor = fs.openSync(target, 'r+');
  let safeguards: Safeguards | undefined;
  try {
    safeguards = Safeguards.hold(realPath);
    refuseIfTorn(realPath);
    if (!fs.readFileSync(descriptor).equals(expected)) throw new Overtaken('it changed while it was being checked');
    overwrite(descriptor, expected, bytes, safeguards);
    // A write clears the setuid and setgid bits.
    if (fs.fstatSync(descriptor).mode !== mode) fs.fchmodSync(descriptor, mode & 0o7777);
  } finally {
    safeguards?.release();
    fs.closeSync(descriptor);
  }
}

/** The copy of the old text goes only once the file is whole, with the new text or with the old again. */
function overwrite(descriptor: number, old: Uint8Array, bytes: Uint8Array, safeguards: Safeguards): void {
  safeguards.keep(old);
  // Blanks take the room first, so that a full disk shows before any code is changed.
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
    fs.fsyncSync(descriptor);
    safeguards.discard();
    throw error;
  }
  safeguards.discard();
}

function writeAt(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}
