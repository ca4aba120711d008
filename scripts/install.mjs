// Installs the dependencies, unless they are there and no older than the lockfile.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './lib/run.mjs';

const timeOf = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (timeOf('node_modules/.package-lock.json') < timeOf('package-lock.json')) {
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}
