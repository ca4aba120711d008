// Links that lead out, runs that are killed, and runs that overlap.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { plainReason } from '../../server/src/disk/disk';
import { startServer } from '../support/protocol.mjs';
import { checkAsJson, CLI, contentsOf, runIn, scratch } from '../support/scratch.mjs';

const SCRIPT = "open(my $in, '<a') or die $!;\n";
const MENDED = "open(my $in, '<', 'a') or die $!;\n";

function withLinks() {
  const folder = scratch({
    'out/theirs.pl': SCRIPT,
    'out/ignore': '*.pl',
    'in/.git/': '',
    'in/lib/own.txt': SCRIPT,
    'in/bin/': '',
  });
  symlinkSync('../../out/theirs.pl', join(folder, 'in/bin/away.pl'));
  symlinkSync('../lib/own.txt', join(folder, 'in/bin/near.pl'));
  symlinkSync('../out/ignore', join(folder, 'in/.gitignore'));
  symlinkSync('../out', join(folder, 'in/door'));
  return folder;
}

test.each(['in', 'in/bin'])('a search of %s follows no link out of the project', (named) => {
  const folder = withLinks();
  expect(checkAsJson(folder, named).findings.map(({ file }) => file)).toEqual(['in/bin/near.pl']);
  checkAsJson(folder, '--fix', named);
  expect(contentsOf(folder)).toMatchObject({ 'out/theirs.pl': SCRIPT, 'in/lib/own.txt': MENDED });
});

test('a link that is named is followed', () => {
  const folder = withLinks();
  checkAsJson(folder, '--fix', 'in/bin/away.pl');
  expect(contentsOf(folder)['out/theirs.pl']).toBe(MENDED);
});

test('no path is completed through a link that leads out', async () => {
  const root = pathToFileURL(join(withLinks(), 'in')).href;
  const server = await startServer({ rootUri: root });
  onTestFinished(server.stop);
  const namesIn = async (folder) => {
    const [uri, text] = [`${root}/${folder}.pl`, `unlink '${folder}/`];
    await server.open(uri, `${text}';`);
    const position = { line: 0, character: text.length };
    return (await server.request('textDocument/completion', { textDocument: { uri }, position })).map(
      ({ label }) => label,
    );
  };
  expect([await namesIn('lib'), await namesIn('door')]).toEqual([['own.txt'], []]);
});

/** Kills the process half way through the write of a fixed file. */
const KILLER = `const fs = require('fs'), write = fs.writeSync;
fs.writeSync = (descriptor, bytes, start, length, position) => {
  if (position !== 0) return write(descriptor, bytes, start, length, position);
  write(descriptor, bytes, start, length >> 1, position);
  process.kill(process.pid, 'SIGKILL');
};`;

test('a run that is killed in a write leaves the old text, and the next run says where', () => {
  const text = SCRIPT.repeat(50);
  const folder = scratch({ 'a.pl': text });
  const killer = join(scratch({ 'killer.cjs': KILLER }), 'killer.cjs');
  expect(runIn(folder, process.execPath, ['--require', killer, CLI, 'check', '--fix']).signal).toBe('SIGKILL');
  const torn = readFileSync(join(folder, 'a.pl'), 'utf8');
  expect([text, MENDED.repeat(50)]).not.toContain(torn);

  const backup = join(folder, '.a.pl.perl-file-io.orig');
  for (const flags of [[], ['--fix']]) {
    expect(checkAsJson(folder, ...flags)).toMatchObject({
      status: 2,
      skipped: [{ file: 'a.pl', reason: expect.stringContaining(backup) }],
    });
  }
  expect([readFileSync(backup, 'utf8'), readFileSync(join(folder, 'a.pl'), 'utf8')]).toEqual([text, torn]);

  copyFileSync(backup, join(folder, 'a.pl'));
  expect(checkAsJson(folder, '--fix').status).toBe(0);
  expect(contentsOf(folder)).toEqual({ 'a.pl': MENDED.repeat(50) });
});

const fixing = (cwd, ...flags) => spawn(process.execPath, [CLI, 'check', '--fix', ...flags], { cwd, stdio: 'ignore' });

test('two runs at once each make their edits', async () => {
  const names = Array.from({ length: 150 }, (_, i) => `${i}.pl`);
  const folder = scratch(Object.fromEntries(names.map((name) => [name, `${SCRIPT}print <*.c>;\n`])));
  const runs = ['two-arg-open', 'prefer-readdir'].map((rule) => once(fixing(folder, '--select', rule), 'exit'));
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual([0, 0]);
  expect(contentsOf(folder)).toEqual(Object.fromEntries(names.map((name) => [name, `${MENDED}print glob('*.c');\n`])));
});

test('a run waits for the lock of a living one, and then fixes what that one left', async () => {
  const folder = scratch({ '0.pl': SCRIPT, 'a.pl': SCRIPT, '.a.pl.perl-file-io.lock': String(process.pid) });
  const ended = once(fixing(folder), 'exit');
  await expect.poll(() => readFileSync(join(folder, '0.pl'), 'utf8'), { timeout: 30_000 }).toBe(MENDED);
  writeFileSync(join(folder, 'a.pl'), `# theirs\n${SCRIPT}`);
  rmSync(join(folder, '.a.pl.perl-file-io.lock'));
  await ended;
  expect(readFileSync(join(folder, 'a.pl'), 'utf8')).toBe(`# theirs\n${MENDED}`);
  expect(readdirSync(folder)).toEqual(['0.pl', 'a.pl']);
});

test('an error that Node has no words for is named all the same', () => {
  const errorOf = (errno) => Object.assign(new Error(`Unknown system error ${errno}`), { errno });
  expect(plainReason(errorOf(-constants.errno.EDQUOT))).toBe('disk quota exceeded');
  expect(plainReason(errorOf(-constants.errno.EBADMSG))).toMatch(/EBADMSG|bad message/);
  expect(plainReason(errorOf(-9999))).toBe('error number 9999 of the operating system');
});
