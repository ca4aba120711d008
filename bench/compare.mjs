// node bench/compare.mjs OTHER_CLI FOLDER [RULE...]: the findings and fixes that this build adds and drops, against
// the dist/cli.js of another. With rules named, it lists their findings alone. It exits 1 if the builds differ.
import { parsePatch } from 'diff';
import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { cli, filesOf, output } from './lib/corpus.mjs';

const [otherCli, folder, ...wanted] = process.argv.slice(2);
const files = filesOf(folder).map((file) => relative(folder, file));
const run = (build, ...flags) =>
  output(process.execPath, [resolve(build), 'check', '--hints', ...flags, '--', ...files], { cwd: folder });
const plain = (text) =>
  text
    .replace(/[^ -~]/g, ' ')
    .trim()
    .slice(0, 200);

function findingsOf(build) {
  const { findings } = JSON.parse(run(build, '--all-rules', '--format', 'json'));
  return findings
    .filter(({ rule }) => wanted.length === 0 || wanted.includes(rule))
    .map(({ file, line, column, rule, level, message }) => ({
      key: `${file}:${line}:${column} ${level} ${rule}: ${message}`,
      kind: `${level} ${rule}`,
      code: () => readFileSync(resolve(folder, file), 'latin1').split('\n')[line - 1] ?? '',
    }));
}

function fixedLinesOf(build, kind, ...flags) {
  return parsePatch(run(build, '--diff', ...flags)).flatMap(({ oldFileName, hunks }) =>
    hunks
      .flatMap(({ lines }) => lines.filter((line) => line.startsWith('+')))
      .map((line) => ({ key: `${oldFileName} ${kind}: ${line.slice(1).trim()}`, kind })),
  );
}

function resultsOf(build) {
  if (wanted.length > 0) return findingsOf(build);
  return [
    ...findingsOf(build),
    ...fixedLinesOf(build, 'line of a safe fix'),
    ...fixedLinesOf(build, 'line of any fix', '--unsafe-fixes'),
  ];
}

function without(results, others) {
  const left = new Map();
  for (const { key } of others) left.set(key, (left.get(key) ?? 0) + 1);
  return results.filter(({ key }) => left.set(key, (left.get(key) ?? 0) - 1).get(key) < 0);
}

const [before, after] = [resultsOf(otherCli), resultsOf(cli)];
const changes = { dropped: without(before, after), added: without(after, before) };
const totals = {};
for (const [change, results] of Object.entries(changes)) {
  for (const { key, kind, code } of results) {
    console.log(`${change} ${plain(key)}${code ? `\n    ${plain(code())}` : ''}`);
    (totals[kind] ??= { dropped: 0, added: 0 })[change]++;
  }
}
console.table(totals);
console.log(`${before.length} findings and fixed lines before, ${after.length} now.`);
process.exitCode = Object.keys(totals).length > 0 ? 1 : 0;
