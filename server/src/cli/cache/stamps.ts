// A stamp spares reading a file again. One that differs proves nothing, and then the bytes decide.
import { statOf } from '../../disk/disk';

/** Two writes within one tick of a file system's clock leave the same times. The longest tick, FAT's, is two seconds. */
const SETTLED_BEFORE = Date.now() - 3000;

const USER = process.getuid?.();

/** Empty for a file that has only just changed. A program can set `mtime` back, but that moves `ctime`. */
export function stampOf(location: string): string {
  const stats = statOf(location);
  if (!stats?.isFile() || Math.max(stats.ctimeMs, stats.mtimeMs) > SETTLED_BEFORE) return '';
  return [stats.dev, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs, USER].join();
}
