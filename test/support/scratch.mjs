import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from '../../scripts/lib/run.mjs';

import { MODULES } from '../../server/src/reference/modules';

export const CLI = join(root, 'dist', 'cli.js');

/** A folder with some files in it, which goes when the test ends. A name that ends in / is a folder. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'perl-file-io-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(name.endsWith('/') ? join(folder, name) : dirname(join(folder, name)), { recursive: true });
    if (!name.endsWith('/')) writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = files.map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((path) => [relative(folder, path), readFileSync(path, 'latin1')]));
}

export function runIn(cwd, command, args, options) {
  const result = spawnSync(command, args, { cwd, encoding: 'utf8', maxBuffer: 1 << 28, timeout: 110_000, ...options });
  if (result.error && result.error.code !== 'EPIPE') throw result.error;
  return result;
}

export const cli = (cwd, args, options) => runIn(cwd, process.execPath, [CLI, ...args], options);

export function checkAsJson(cwd, ...args) {
  const { stdout, status } = cli(cwd, ['check', '--format', 'json', ...args]);
  return { ...JSON.parse(stdout), status };
}

const FILES = { f: 'one\ntwo\n', 'd/a.txt': 'a\n', 'd/b.txt': 'b\n', 'empty/': '', 'my dir/x.log': 'x\n' };

/** Runs a program among a few files. The output ends in "died: ..." if it did. */
export function perl(program, { input = '', files, beside } = {}) {
  const home = scratch({ 'script.pl': program, 'home.txt': 'home\n', ...beside });
  const folder = scratch({ ...FILES, ...files });
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, LC_ALL: 'C' };
  const { stdout, stderr, status } = runIn(folder, 'perl', [join(home, 'script.pl')], { input, env });
  return { output: stdout + (status === 0 ? '' : `died: ${stderr}`), stderr, files: contentsOf(folder) };
}

export function compileErrors(program, flags = []) {
  const { stderr } = runIn(tmpdir(), 'perl', [...flags, '-c'], { input: program });
  return stderr.replace('- syntax OK\n', '');
}

const FROM_CPAN = [...MODULES.values()].filter(({ isFromCpan }) => isFromCpan).map(({ name }) => name);
const installed = new Map();

function isInstalled(module) {
  if (!installed.has(module)) installed.set(module, !compileErrors(`use ${module} ();`).includes("Can't locate"));
  return installed.get(module);
}

/** Skips a test whose program loads a module from CPAN that is not installed. */
export function skipWithoutModules({ skip }, program) {
  const loaded = Array.from(program.matchAll(/\buse ([\w:]+)/g), ([, name]) => name);
  const missing = loaded.find((name) => FROM_CPAN.includes(name) && !isInstalled(name));
  skip(missing !== undefined, `${missing} is not installed`);
}
