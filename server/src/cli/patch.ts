// The fixes of a file as a unified diff.
import { sep } from 'node:path';
import { changedLines, type Change, type LineChange } from '../features/changes';
import { encode, encodeUtf8, type Decoded } from '../project/encoding';

const CONTEXT = 3;

/** Its lines with their ends, as a character for each byte. UTF-16, which `patch` cannot do, becomes UTF-8 to read. */
function linesOf(decoded: Decoded): string[] {
  const bytes = decoded.encoding === 'utf-8' ? Buffer.from(encode(decoded)) : Buffer.from(decoded.text);
  return bytes.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? [];
}

const marked = (mark: string, lines: string[]): string =>
  lines.map((line) => mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`)).join('');

const rangeOf = (start: number, count: number): string => `${String(count > 0 ? start + 1 : start)},${String(count)}`;

/** A patch in the file's own bytes, so that `patch -p0` takes it. */
export function patchOf(file: string, before: Decoded, after: Decoded, changes: readonly Change[]): Uint8Array {
  const [old, fixed] = [linesOf(before), linesOf(after)];
  const hunks: LineChange[][] = [];
  for (const change of changedLines(before.text, after.text, changes)) {
    const hunk = hunks.at(-1);
    if (hunk && change.old.start - (hunk.at(-1)?.old.end ?? 0) <= 2 * CONTEXT) hunk.push(change);
    else hunks.push([change]);
  }
  const texts = hunks.map((hunk) => {
    const [first, last] = [hunk[0], hunk.at(-1)] as [LineChange, LineChange];
    const start = Math.max(first.old.start - CONTEXT, 0);
    const end = Math.min(last.old.end + CONTEXT, old.length);
    const body = hunk.map(
      (it, i) =>
        marked(' ', old.slice(hunk[i - 1]?.old.end ?? start, it.old.start)) +
        marked('-', old.slice(it.old.start, it.old.end)) +
        marked('+', fixed.slice(it.new.start, it.new.end)),
    );
    const newStart = start + first.new.start - first.old.start;
    const newEnd = end + last.new.end - last.old.end;
    const header = `@@ -${rangeOf(start, end - start)} +${rangeOf(newStart, newEnd - newStart)} @@\n`;
    return header + body.join('') + marked(' ', old.slice(last.old.end, end));
  });
  const name = nameInPatch(file.replaceAll(sep, '/'));
  return Buffer.from(`--- ${name}\n+++ ${name}\n${texts.join('')}`, 'latin1');
}

/** As Git writes it: `patch` ends a name at a blank unless a tab follows, and takes any byte in C's quotes. */
function nameInPatch(path: string): string {
  const bytes = Buffer.from(encodeUtf8(path)).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return (escaped === bytes && !/^ | $/.test(bytes) ? bytes : `"${escaped}"`) + (bytes.includes(' ') ? '\t' : '');
}
