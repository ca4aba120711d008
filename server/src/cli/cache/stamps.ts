// A stamp spares reading a file or a folder again. One that differs proves nothing, and then the contents decide.
import { statOf } from '../../disk/disk';

/** Two writes within one tick of a file system's clock leave the same times. The longest tick, FAT's, is two seconds. */
const SETTLED_BEFORE = Date.now() - 3000;

const USER = process.getuid?.();

/** Empty for one that has only just changed. A program can set `mtime` back, but that moves `ctime`. */
export function stampOf(location: string): string {
  const stats = statOf(location);
  // On Windows, not every file system gives a folder a new time for a new entry.
  const hasTimes = stats?.isFile() === true || (stats?.isDirectory() === true && process.platform !== 'win32');
  if (!stats || !hasTimes || Math.max(stats.ctimeMs, stats.mtimeMs) > SETTLED_BEFORE) return '';
  return [stats.dev, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs, USER].join();
}
