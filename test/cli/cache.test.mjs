import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CLI, cli, runIn, scratch } from '../support/scratch.mjs';

const CACHE = '.perl-file-io-cache';
const USER = "require './common.pl';\nchdir ask() or die $!;\n";
const FILES = { 'a.pl': USER, 'b.pl': USER, 'common.pl': 'sub ask { scalar <STDIN> }\n1;\n', 'c.pl': 'chdir $d;\n' };

/** How many files a run with the cache checks anew. Its output must be that of a run without. */
function checkedAnew(folder, flags = [], program = CLI) {
  const { stdout, stderr, status } = runIn(folder, process.execPath, [
    program,
    'check',
    '--cache',
    '--progress',
    ...flags,
  ]);
  expect(cli(folder, ['check', ...flags])).toMatchObject({ stdout, status });
  return Number(/of (\d+) file/.exec(stderr)?.[1] ?? 0);
}

/** Only what has lain still for three seconds is known by its stamp. */
const settle = () => setTimeout(3100);

const resultsIn = (folder) =>
  join(
    folder,
    CACHE,
    readdirSync(join(folder, CACHE)).find((it) => it.startsWith('results')),
  );

test('only the files that a change reaches are checked anew', () => {
  const folder = scratch(FILES);
  expect(checkedAnew(folder, ['--threads', '2'])).toBeOneOf([0, 4]);
  expect(checkedAnew(folder)).toBe(0);
  writeFileSync(join(folder, 'c.pl'), 'chdir $e;\n');
  expect(checkedAnew(folder, ['a.pl', 'c.pl'])).toBe(1);
  writeFileSync(join(folder, 'common.pl'), "sub ask { '/'            }\n1;\n");
  expect(checkedAnew(folder)).toBe(3);
  expect(checkedAnew(folder, ['--hints'])).toBe(4);
  expect(checkedAnew(folder, [folder])).toBe(0);
});

test('a change that keeps the size and the time of a file is seen, and a new time alone costs nothing', async () => {
  const folder = scratch(FILES);
  const rewrite = (name, text) => {
    writeFileSync(join(folder, name), text);
    utimesSync(join(folder, name), 1e9, 1e9);
  };
  rewrite('c.pl', 'chdir $d;\n');
  await settle();
  expect([checkedAnew(folder), checkedAnew(folder)]).toEqual([4, 0]);
  rewrite('c.pl', 'print $d;\n');
  rewrite('common.pl', FILES['common.pl']);
  await settle();
  expect(checkedAnew(folder)).toBe(1);
});

test('a library that comes into a folder is seen, and so is one that a link comes to lead to', async () => {
  const user = 'use Ask;\nchdir Ask::name() or die $!;\n';
  const folder = scratch({ '.git/': '', 'a/use.pl': user, 'a/lib/': '', 'b/use.pl': user, 'b/lib/': '', 'far/': '' });
  symlinkSync('../../far/Ask.pm', join(folder, 'b/lib/Ask.pm'));
  const scripts = ['a/use.pl', 'b/use.pl'];
  await settle();
  expect([checkedAnew(folder, scripts), checkedAnew(folder, scripts)]).toEqual([2, 0]);
  for (const place of ['a/lib', 'far'])
    writeFileSync(join(folder, place, 'Ask.pm'), 'package Ask;\nsub name { scalar <STDIN> }\n1;\n');
  await settle();
  expect(checkedAnew(folder, scripts)).toBe(2);
  expect(cli(folder, ['check', '--cache', ...scripts]).stdout.match(/\[missing-chomp\]/g)).toHaveLength(2);
});

test.each([
  ['cut short', (text) => text.slice(0, -40)],
  ['empty', () => ''],
  ['changed and still JSON', (text) => text.replaceAll('unchecked-call', 'unchecked-open')],
  ['of another program', () => '{ "entries": 1 }\nnull'],
])('a cache that is %s is made anew', (_, spoil) => {
  const folder = scratch(FILES);
  checkedAnew(folder);
  writeFileSync(resultsIn(folder), spoil(readFileSync(resultsIn(folder), 'utf8')));
  expect([checkedAnew(folder), checkedAnew(folder)]).toEqual([4, 0]);
});

test('the cache of another build or another checkout is not believed', () => {
  const [folder, other, build] = [scratch(FILES), scratch(FILES), scratch()];
  checkedAnew(folder);
  cpSync(join(folder, CACHE), join(other, CACHE), { recursive: true });
  expect(checkedAnew(other)).toBe(4);
  for (const name of ['cli.js', 'commands.js']) cpSync(join(dirname(CLI), name), join(build, name));
  appendFileSync(join(build, 'commands.js'), '\n');
  expect(checkedAnew(folder, [], join(build, 'cli.js'))).toBe(4);
});

test('several runs at once leave a whole cache', async () => {
  const folder = scratch(FILES);
  const runs = [1, 2, 3, 4].map(() =>
    once(spawn(process.execPath, [CLI, 'check', '--cache'], { cwd: folder, stdio: 'ignore' }), 'exit'),
  );
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual([1, 1, 1, 1]);
  expect(checkedAnew(folder)).toBe(0);
});

test('a cache that cannot be made is done without', () => {
  const folder = scratch(FILES);
  expect(cli(folder, ['check', '--cache-location', 'a.pl'])).toMatchObject({
    status: 1,
    stdout: cli(folder, ['check']).stdout,
    stderr: expect.stringContaining('cannot use the cache a.pl'),
  });
  expect(readFileSync(join(folder, 'a.pl'), 'utf8')).toBe(USER);
});

test.each([[['--cache']], [['--cache-location', 'new/deep']], [['--cache-location', '.']]])(
  '%j keeps the cache out of Git, and nothing else',
  (flags) => {
    const folder = scratch(FILES);
    runIn(folder, 'git', ['init', '-q']);
    cli(folder, ['check', ...flags]);
    expect(runIn(folder, 'git', ['status', '--short']).stdout).toBe('?? a.pl\n?? b.pl\n?? c.pl\n?? common.pl\n');
    expect(cli(folder, ['check', '--progress', ...flags]).stderr).toBe('');
  },
);

test('a run with the cache still fixes', () => {
  const folder = scratch({ 'a.pl': 'chdir $d;\n' });
  checkedAnew(folder);
  cli(folder, ['check', '--cache', '--fix', '--unsafe-fixes']);
  expect(readFileSync(join(folder, 'a.pl'), 'utf8')).toContain('or die');
  expect(checkedAnew(folder)).toBe(1);
});
