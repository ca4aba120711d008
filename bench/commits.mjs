// node bench/commits.mjs CLONES: how many of the bugs in commits.tsv are reported in the code before their fix.
// CLONES has a clone of each repository, as OWNER+NAME.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { check, output } from './lib/corpus.mjs';

const SLACK = 2;
const [clones] = process.argv.slice(2);
if (!clones) throw new Error('Name the folder that has the clones.');

const [, ...rows] = readFileSync(new URL('commits.tsv', import.meta.url), 'utf8')
  .trimEnd()
  .split('\n');

/** In a folder of its own, so that the file is judged alone. */
function findingsBefore(repository, commit, path) {
  const clone = join(clones, repository.replace('/', '+'));
  const code = output('git', ['-C', clone, 'show', `${commit}^:${path}`], { encoding: 'buffer' });
  if (code.length === 0) throw new Error(`There is no ${path} before ${commit} in ${clone}.`);
  const folder = mkdtempSync(join(tmpdir(), 'perl-file-io-'));
  try {
    writeFileSync(join(folder, 'perl-file-io.json'), '{}');
    writeFileSync(join(folder, basename(path)), code);
    return check([join(folder, basename(path))], '--hints').findings;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function isAt({ line, endLine }, range) {
  const bounds = range.split('-').map(Number);
  return line - SLACK <= bounds.at(-1) && endLine + SLACK >= bounds[0];
}

const totals = {};
for (const row of rows) {
  const [set, repository, commit, path, lines, rules, what] = row.split('\t');
  const hits = findingsBefore(repository, commit, path).filter(
    (it) => rules.split(',').includes(it.rule) && lines.split(',').some((range) => isAt(it, range)),
  );
  const total = (totals[set] ??= { bugs: 0, reported: 0, 'above a hint': 0 });
  total.bugs++;
  if (hits.length > 0) total.reported++;
  else console.log(`${set}, missed: ${rules} in ${repository} ${path}:${lines}. ${what}`);
  if (hits.some(({ level }) => level !== 'hint')) total['above a hint']++;
}
console.table(totals);
