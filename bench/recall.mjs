// node bench/recall.mjs FOLDER [KIND]: puts one mistake at a time into real programs, and counts how many are reported.
// With a kind named, it also prints the misses, to be read: many a dropped chomp does no harm.
import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { check, filesOf } from './lib/corpus.mjs';
import { MISTAKES } from './lib/mistakes.mjs';

const PER_KIND = 200;
/** So that no one program makes the figure. */
const PER_FILE = 3;
const MAX_SIZE = 300_000;

const [folder, shown] = process.argv.slice(2);
const sources = filesOf(folder)
  .map((file) => ({ name: relative(folder, file), text: readFileSync(file, 'latin1') }))
  .filter(({ text }) => text.length < MAX_SIZE);
const hashOf = (text) => createHash('sha256').update(text).digest('hex');
const byHash = (a, b) => (a.hash < b.hash ? -1 : 1);

/** Copies of a place, as in two versions of a program, count once. */
function sitesOf({ pattern }) {
  const sites = sources.flatMap(({ name, text }) => {
    // Blanks stand for comments and POD.
    const code = text.replace(/^=[a-z][^]*?(?:^=cut|$(?![^]))|^__END__[^]*|^\s*#.*/gm, (it) => it.replace(/./g, ' '));
    return [...code.matchAll(pattern)]
      .map((match) => {
        const [start, end] = match.indices.groups.place;
        const hash = hashOf(text.slice(Math.max(0, start - 60), end + 60).replace(/\s/g, ''));
        return { name, text, start, end, hash, groups: match.groups };
      })
      .sort(byHash)
      .slice(0, PER_FILE);
  });
  return [...new Map(sites.map((site) => [site.hash, site])).values()].sort(byHash).slice(0, PER_KIND);
}

function measure(scratch, mistake) {
  const sites = sitesOf(mistake);
  const files = sites.flatMap(({ text, start, end, groups }, i) =>
    [text, text.slice(0, start) + mistake.make(groups) + text.slice(end)].map((version, isChanged) => {
      const file = join(scratch, `${i}-${isChanged}.pl`);
      writeFileSync(file, version, 'latin1');
      return file;
    }),
  );
  const findings = files.length > 0 ? check(files, '--hints').findings : [];
  const count = (file, test) =>
    findings.filter((it) => it.file === file && mistake.rules.includes(it.rule) && test(it)).length;
  return sites.map((site, i) => {
    const grew = (test) => count(files[2 * i + 1], test) > count(files[2 * i], test);
    return { ...site, isWarned: grew(({ level }) => level !== 'hint'), isReported: grew(() => true) };
  });
}

function printMiss({ name, text, start }) {
  const line = text.slice(0, start).split('\n').length;
  const around = text.split('\n').slice(Math.max(0, line - 4), line + 8);
  console.log(
    `${name}:${line}\n${around
      .map(
        (it) =>
          `    ${it
            .trim()
            .replace(/[^ -~]/g, ' ')
            .slice(0, 140)}`,
      )
      .join('\n')}`,
  );
}

const scratch = mkdtempSync(join(tmpdir(), 'perl-file-io-'));
try {
  const table = {};
  for (const [kind, mistake] of Object.entries(MISTAKES).filter(([name]) => name === (shown ?? name))) {
    const results = measure(scratch, mistake);
    if (shown) results.filter(({ isReported }) => !isReported).forEach(printMiss);
    const count = (key) => results.filter((it) => it[key]).length;
    table[kind] = { made: results.length, reported: count('isReported'), 'above a hint': count('isWarned') };
  }
  console.table(table);
} finally {
  rmSync(scratch, { recursive: true });
}
