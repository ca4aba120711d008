// The folder of the cache. A file in it is replaced whole, and starts with a hash of the rest and of the build.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPlainFile, statOf } from '../../disk/disk';
import { hashOf } from './probes';

export const DEFAULT_CACHE = '.perl-file-io-cache';

/** Backup programs pass over a folder with this file. */
const TAG = 'CACHEDIR.TAG';
const SIGNATURE = 'Signature: 8a477f597d28d172789f06886806bc55\n';

export class Store {
  private readonly folder: string;
  private readonly build = hashOf(readFileSync(__filename)) + process.version + process.platform;

  /** Makes the folder, or throws. That comes before any check, since a result may depend on the listing around it. */
  constructor(location: string) {
    mkdirSync(location, { recursive: true });
    const names = readdirSync(location);
    // A folder with other things in it must not be hidden from Git.
    this.folder = names.length === 0 || names.includes(TAG) ? location : join(location, DEFAULT_CACHE);
    mkdirSync(this.folder, { recursive: true });
    if (!existsSync(join(this.folder, TAG))) writeFileSync(join(this.folder, TAG), SIGNATURE, { flag: 'a' });
    if (!/^\*$/m.test(this.textOf('.gitignore'))) this.replace('.gitignore', '*\n');
  }

  /** Nothing unless this build wrote it under this name, and it is whole. */
  read(name: string): unknown {
    const text = this.textOf(name);
    const end = text.indexOf('\n');
    const json = text.slice(end + 1);
    return end > 0 && text.slice(0, end) === this.sealOf(name, json) ? JSON.parse(json) : undefined;
  }

  write(name: string, value: object): void {
    const json = JSON.stringify(value);
    this.replace(name, `${this.sealOf(name, json)}\n${json}`);
  }

  private sealOf(name: string, json: string): string {
    return hashOf(this.build + name + hashOf(json));
  }

  private textOf(name: string): string {
    const path = join(this.folder, name);
    try {
      return readPlainFile(path, statOf(path)?.size).toString();
    } catch {
      return '';
    }
  }

  private replace(name: string, text: string): void {
    const temporary = join(this.folder, `${randomUUID()}.tmp`);
    try {
      writeFileSync(temporary, text, { flag: 'wx' });
      renameSync(temporary, join(this.folder, name));
    } finally {
      rmSync(temporary, { force: true });
    }
  }
}
