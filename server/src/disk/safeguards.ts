// What lies beside a file while it is written: a lock, and a copy of its old text. A run that ends removes both.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../common/refusal';
import { nativePath } from './paths';

/** A write takes milliseconds. A lock that is older belongs to no living run, whatever process now has its number. */
const LOCK_LIFE = 60_000;
const EMPTY_LOCK_LIFE = 2000;

const statOf = (path: string): fs.Stats | undefined => fs.lstatSync(nativePath(path), { throwIfNoEntry: false });

const hashOf = (realPath: string): string => createHash('sha256').update(realPath).digest('hex').slice(0, 16);

function remove(path: string): void {
  fs.rmSync(nativePath(path), { force: true });
}

function isWritable(folder: string): boolean {
  try {
    fs.accessSync(nativePath(folder), fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** One place for the safeguards of a file. Their endings are among those that a search passes over. */
export class Safeguards {
  readonly backup: string;
  private readonly lock: string;
  private readonly unfinished: string;

  private constructor(stem: string) {
    this.backup = `${stem}.perl-file-io.orig`;
    this.lock = `${stem}.perl-file-io.lock`;
    this.unfinished = `${stem}.perl-file-io.swp`;
  }

  /** Beside the file, and in the temporary folder for a file whose own folder cannot be written. */
  static placesFor(realPath: string): [beside: Safeguards, apart: Safeguards] {
    return [Safeguards.beside(realPath), new Safeguards(join(tmpdir(), hashOf(realPath)))];
  }

  private static beside(realPath: string): Safeguards {
    const name = basename(realPath);
    return new Safeguards(join(dirname(realPath), `.${Buffer.byteLength(name) > 200 ? hashOf(realPath) : name}`));
  }

  /** Takes the lock of a file, and waits if another run has it. */
  static hold(realPath: string): Safeguards {
    const [beside, apart] = Safeguards.placesFor(realPath);
    try {
      return beside.take();
    } catch (error) {
      if (!/^E(?:ACCES|PERM|ROFS)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
      return apart.take();
    }
  }

  /** The old text that a write which was cut short has left, unless the file still has that text. */
  static leftOf(realPath: string): string | undefined {
    const places = isWritable(dirname(realPath)) ? [Safeguards.beside(realPath)] : Safeguards.placesFor(realPath);
    return places.find((place) => place.hasBackup() && !place.isHeld() && place.differsFrom(realPath))?.backup;
  }

  private take(): this {
    for (;;) {
      try {
        fs.writeFileSync(nativePath(this.lock), String(process.pid), { flag: 'wx' });
        return this;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') {
          remove(this.lock);
          throw error;
        }
      }
      const found = statOf(this.lock);
      if (this.isHeld()) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      // Another run may have taken it since it was seen to be free.
      else if (found && statOf(this.lock)?.mtimeMs === found.mtimeMs) remove(this.lock);
    }
  }

  private isHeld(): boolean {
    const stats = statOf(this.lock);
    if (!stats?.isFile()) return false;
    const age = Math.abs(Date.now() - stats.mtimeMs);
    if (stats.size === 0) return age < EMPTY_LOCK_LIFE;
    try {
      const owner = Number(fs.readFileSync(nativePath(this.lock), 'latin1'));
      return age < LOCK_LIFE && owner > 0 && owner !== process.pid && isRunning(owner);
    } catch {
      return age < EMPTY_LOCK_LIFE;
    }
  }

  private hasBackup(): boolean {
    return fs.existsSync(nativePath(this.backup)) && statOf(this.backup)?.isFile() === true;
  }

  private differsFrom(realPath: string): boolean {
    try {
      return !fs.readFileSync(nativePath(this.backup)).equals(fs.readFileSync(nativePath(realPath)));
    } catch {
      return this.hasBackup();
    }
  }

  /** The copy gets its name only once it is whole and on the disk. */
  keep(old: Uint8Array): void {
    remove(this.unfinished);
    try {
      const descriptor = fs.openSync(nativePath(this.unfinished), 'wx', 0o600);
      try {
        fs.writeFileSync(descriptor, old);
        fs.fsyncSync(descriptor);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(nativePath(this.unfinished), nativePath(this.backup));
    } finally {
      remove(this.unfinished);
    }
  }

  discard(): void {
    remove(this.backup);
  }

  release(): void {
    remove(this.lock);
  }
}

/** Throws for a file that a killed run may have left half written. */
export function refuseIfTorn(realPath: string): void {
  const backup = Safeguards.leftOf(realPath);
  if (backup !== undefined)
    throw new Refusal(
      `a write of it was cut short, and its old text is in ${backup}. Copy that over it, or delete that if the file is whole`,
    );
}
