// node bench/sample.mjs FOLDER [RULE...]: the errors and warnings to read for each rule, with the code around them.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { check, filesOf } from './lib/corpus.mjs';

const SIZE = 50;
const CONTEXT = Number(process.env.CONTEXT ?? 2);
const [folder, ...wanted] = process.argv.slice(2);
const { findings } = check(filesOf(folder), '--all-rules');
const placeOf = ({ file, line, column }) => `${relative(folder, file)}:${line}:${column}`;
// A hash draws at random, and draws the same again.
const lot = (finding) => createHash('sha256').update(placeOf(finding)).digest('hex');

for (const rule of wanted.length > 0 ? wanted : new Set(findings.map((it) => it.rule).sort())) {
  const all = findings.filter((it) => it.rule === rule).sort((a, b) => lot(a).localeCompare(lot(b)));
  console.log(`\n== ${rule}: ${Math.min(SIZE, all.length)} of ${all.length}`);
  for (const finding of all.slice(0, SIZE)) {
    const lines = readFileSync(finding.file, 'latin1').split('\n');
    console.log(`-- ${placeOf(finding)}: ${finding.message}`);
    for (let line = Math.max(finding.line - CONTEXT, 1); line <= finding.line + CONTEXT; line++) {
      const code = (lines[line - 1] ?? '').replace(/[^ -~]/g, ' ').trim();
      if (code) console.log(`${line === finding.line ? '>' : ' '} ${code.slice(0, 160)}`);
    }
  }
}
