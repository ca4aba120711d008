import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkAsJson, cli, runIn, scratch } from '../support/scratch.mjs';

const SCRIPT = "open my $in, 'a' or die $!;\n";
const scripts = (...names) => Object.fromEntries(names.map((name) => [name, SCRIPT]));
const git = (cwd, ...args) =>
  runIn(cwd, 'git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'core.excludesFile=', ...args])
    .stdout;

test('the files that are searched are those that Git does not ignore', () => {
  const folder = scratch({
    'top/.gitignore': 'build/\n*.gen.pl\nout*/\n',
    'top/tools/.gitignore': '!build/\n!keep.gen.pl\n!out \\[1]/\n',
    ...scripts(
      ...['a', 'local', 'build/b', 'tools/build/c', 'tools/build/d.gen', 'tools/build/deep/e'].map(
        (it) => `top/${it}.pl`,
      ),
    ),
    ...scripts(
      ...['tools/keep.gen', 'tools/out [1]/f', 'tools/local', 'tools/build/out/g'].map((it) => `top/${it}.pl`),
    ),
  });
  const top = join(folder, 'top');
  git(top, 'init');
  writeFileSync(join(top, '.git/info/exclude'), 'local.pl\n');
  git(top, 'add', '.');
  git(top, 'commit', '-m', 'first');
  git(top, 'worktree', 'add', '../other');
  writeFileSync(join(folder, 'other/local.pl'), SCRIPT);
  for (const place of ['top', 'top/tools', 'top/tools/build', 'other']) {
    const cwd = join(folder, place);
    const listed = git(cwd, 'ls-files', '--cached', '--others', '--exclude-standard', '*.pl').trim().split('\n');
    expect(
      checkAsJson(cwd)
        .findings.map(({ file }) => file)
        .sort(),
      place,
    ).toEqual(listed.sort());
  }
});

test.runIf(process.platform === 'linux')('a name that is not UTF-8 is checked, named and fixed', () => {
  const folder = scratch();
  const path = Buffer.concat([Buffer.from(`${folder}/`), Buffer.from('café.pl', 'latin1')]);
  writeFileSync(path, SCRIPT);
  expect(checkAsJson(folder)).toMatchObject({ findings: [{ file: 'café.pl' }], skipped: [], status: 1 });
  expect(checkAsJson(folder, 'caf\ufffd.pl').findings).toHaveLength(1);
  expect(cli(folder, ['check', '--format', 'sarif']).stdout).toContain('"caf%E9.pl"');
  cli(folder, ['check', '--write-baseline', 'known.json']);
  expect(checkAsJson(folder, '--baseline', 'known.json').status).toBe(0);
  expect(checkAsJson(folder, '--fix').status).toBe(0);
  expect(readFileSync(path, 'utf8')).toContain("'<', 'a'");
});

test.each(['my script.pl', 'é "q".pl', 'a\tb.pl'])('the patch for %j applies', (name) => {
  for (const [command, ...args] of [
    ['patch', '-p0', '--batch'],
    ['git', 'apply', '-p0'],
  ]) {
    const folder = scratch(scripts(name));
    runIn(folder, command, args, { input: cli(folder, ['check', '--diff']).stdout });
    expect(readFileSync(join(folder, name), 'utf8'), command).toContain("'<', 'a'");
  }
});

test('no message ends in half a character', () => {
  const lines = [35, 36, 37, 38].map((length) => `open F, '${'x'.repeat(length)}😀😀😀', $path or die $!;\n`);
  const folder = scratch({ 'a.pl': lines.join('') });
  for (const format of ['json', 'sarif']) {
    const { stdout } = cli(folder, ['check', '--format', format]);
    expect(stdout).toContain('xxx...');
    expect(stdout).not.toMatch(/\\ud[89a-f]|\ufffd/i);
  }
});
