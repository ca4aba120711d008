// node bench/fixes.mjs FOLDER: applies every fix to a copy, and asks perl whether each changed file still compiles.
// `perl -c` runs the BEGIN blocks and modules of those files, so name only code that you trust.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { root } from '../scripts/lib/run.mjs';
import { check, filesOf } from './lib/corpus.mjs';

const [folder, ...flags] = process.argv.slice(2);
const originals = filesOf(folder);
const copy = join(root, 'out', 'fixed');
const copyOf = (file) => join(copy, relative(resolve(folder), file));
rmSync(copy, { recursive: true, force: true });
for (const file of originals) cpSync(file, copyOf(file), { dereference: true });

function fixEverything() {
  check(originals.map(copyOf), '--fix', '--unsafe-fixes', '--hints', ...flags);
  return originals.map((file) => readFileSync(copyOf(file), 'latin1'));
}
const once = fixEverything();
const twice = fixEverything();

const libraries = [...new Set(originals.flatMap((file) => /^.*\/(?:perl5|lib)(?=\/)/.exec(file) ?? []))];
function compile(file, original) {
  const taint = /^#!.*\s(-)\w*([Tt])/.exec(readFileSync(file, 'latin1'))?.slice(1).join('') ?? [];
  const includes = [...libraries, dirname(original)].map((path) => `-I${path}`);
  return spawnSync('perl', [...includes, taint, '-c', file].flat(), { cwd: copy, encoding: 'utf8', timeout: 30_000 });
}

const changed = originals.filter((file, i) => once[i] !== readFileSync(file, 'latin1'));
const compiling = changed.filter((file) => compile(file, file).status === 0);
const broken = compiling.map((file) => compile(copyOf(file), file)).filter(({ status }) => status !== 0);
const unsettled = originals.filter((_, i) => once[i] !== twice[i]);
for (const { stderr } of broken) console.log(stderr);
console.log(
  `${changed.length} files changed; ${compiling.length} of them compiled before, ${broken.length} no longer do.`,
);
console.log(`A second run changed ${unsettled.length}.`, ...unsettled);
process.exitCode = broken.length + unsettled.length > 0 ? 1 : 0;
