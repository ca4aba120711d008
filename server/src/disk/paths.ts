// A name on a Unix disk is bytes. Those that are not UTF-8 travel as lone surrogates, as they do in a text.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeUtf8, encodeUtf8 } from '../project/encoding';

export function nativePath(path: string): string | Buffer {
  return process.platform !== 'win32' && /[\udc80-\udcff]/u.test(path) ? Buffer.from(encodeUtf8(path)) : path;
}

export function realPathOf(path: string): string {
  return decodeUtf8(realpathSync.native(nativePath(path), 'buffer'));
}

/** Node turns such bytes in an argument into U+FFFD. The folder tells which they were, if only one name fits. */
export function recoverPath(argument: string): string {
  if (!argument.includes('\ufffd')) return argument;
  const folder = recoverPath(dirname(argument));
  try {
    const [name, other] = readdirSync(nativePath(folder), 'buffer').filter(
      (it) => it.toString() === basename(argument),
    );
    return name && !other ? join(folder, decodeUtf8(name)) : argument;
  } catch {
    return argument;
  }
}
