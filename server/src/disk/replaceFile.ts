import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { Refusal } from '../model/refusal';

/**
 * Replaces a file in one step, keeping its permissions, its owner and any link to it.
 * `expected` is what it held when it was read; nothing for a file that is new.
 */
export function replaceFile(path: string, expected: Uint8Array | undefined, bytes: Uint8Array): void {
  const target = expected ? fs.realpathSync(path) : path;
  const stats = expected && fs.statSync(target);
  if (stats) {
    // The rename would succeed all the same, and root passes every test of access.
    if ((stats.mode & 0o222) === 0) throw new Refusal('it is read-only');
    if (stats.nlink > 1) throw new Refusal('it has other hard links, which would keep the old text');
    fs.accessSync(target, fs.constants.W_OK);
  }
  const draft = join(dirname(target), `.perl-file-io-${randomBytes(6).toString('hex')}.tmp`);
  try {
    writeDraft(draft, bytes, stats);
    const isUnchanged = expected ? fs.readFileSync(target).equals(expected) : !fs.existsSync(target);
    if (!isUnchanged) throw new Refusal('it changed while it was being checked');
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

function writeDraft(path: string, bytes: Uint8Array, like: fs.Stats | undefined): void {
  const descriptor = fs.openSync(path, 'wx', like ? 0o600 : 0o666);
  try {
    fs.writeFileSync(descriptor, bytes);
    const { uid, gid } = fs.fstatSync(descriptor);
    if (like && (like.uid !== uid || like.gid !== gid)) fs.fchownSync(descriptor, like.uid, like.gid);
    // After the owner, since changing that clears the setuid bit.
    if (like) fs.fchmodSync(descriptor, like.mode & 0o7777);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}
