import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { root } from '../../scripts/lib/run.mjs';
import { runIn, scratch } from '../support/scratch.mjs';

// Without what `npm test` has set, which would steer the npm inside.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?:package|lifecycle|config_(?:local_)?prefix)/.test(name)),
);

function succeed(folder, command, ...args) {
  const { status, stdout, stderr } = runIn(folder, command, args, { env, timeout: 590_000 });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** A repository with the files of this one, and nothing built. */
function freshRepository() {
  const folder = scratch();
  const files = succeed(root, 'git', 'ls-files', '-co', '--exclude-standard', '-z').split('\0');
  for (const file of files.filter((it) => it && existsSync(it))) cpSync(file, join(folder, file));
  succeed(folder, 'git', 'init', '-q');
  succeed(folder, 'git', 'add', '.');
  succeed(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'All');
  return folder;
}

function tarball() {
  const folder = freshRepository();
  cpSync('dist', join(folder, 'dist'), { recursive: true });
  const [{ filename }] = JSON.parse(succeed(folder, 'npm', 'pack', '--ignore-scripts', '--json'));
  return join(folder, filename);
}

test.runIf(existsSync('.git')).each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(freshRepository())}`],
])('the command runs when installed from %s', { timeout: 600_000 }, (_, source) => {
  const folder = scratch({ 'package.json': '{}', 'a.pl': 'open F, $x;' });
  succeed(folder, 'npm', 'install', '--no-audit', '--prefer-offline', source());
  const installed = join(folder, 'node_modules');
  expect(runIn(folder, join(installed, '.bin', 'perl-file-io'), ['check']).stdout).toContain('two-arg-open');
  expect(existsSync(join(installed, 'perl-file-io', 'dist', 'server.js'))).toBe(true);
  expect(existsSync(join(installed, 'perl-file-io', 'docs', 'rules', 'two-arg-open.md'))).toBe(true);
});
