import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root } from '../../scripts/lib/run.mjs';

export const cli = join(root, 'dist', 'cli.js');

/** The Perl files of a folder: those in its files.txt, or else what Perl::Critic would take. */
export function filesOf(folder) {
  if (!folder || !existsSync(folder)) throw new Error('Name a folder of Perl files.');
  const list = join(folder, 'files.txt');
  const search = ['-MPerl::Critic::Utils=all_perl_files', '-le', 'print for all_perl_files(shift)', resolve(folder)];
  const text = existsSync(list) ? readFileSync(list, 'utf8') : output('perl', search);
  return text
    .split('\n')
    .filter(Boolean)
    .map((file) => resolve(folder, file));
}

/** Real Perl that is wherever Perl is. */
export const perlLibrary = () => realpathSync(output('perl', ['-MConfig', '-e', 'print $Config{privlib}']));

export function output(command, args, options) {
  const { stdout, error } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 30, ...options });
  if (error) throw new Error(`Cannot run ${command}: ${error.message}`);
  return stdout;
}

export function check(files, ...flags) {
  return JSON.parse(output(process.execPath, [cli, 'check', '--format', 'json', ...flags, ...files]));
}

export const CRITIC_FLAGS = ['--force', '--profile', join(root, 'bench', 'perlcriticrc')];
