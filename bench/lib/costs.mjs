// Shapes of input on which the command was once quadratic.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cli } from './corpus.mjs';
import { percentile } from './measure.mjs';
import { cost } from './throughput.mjs';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const script = (count, line) => ({ 'a.pl': times(count, line).join('') });

/** For each: the flags, the smaller count, and the files for a count. */
const SHAPES = {
  'one bareword, reopened': [
    ['--hints'],
    1000,
    (n) => script(n, (i) => `open(FH, 'f${i}');\nprint <FH>;\nclose(FH);\nopen(FH, '>>log');\nprint FH 1;\n`),
  ],
  'the same in many subs, fixed': [
    ['--hints', '--diff', '--unsafe-fixes'],
    500,
    (n) => script(n, (i) => `sub s${i} {\n  open(FH, '>f${i}');\n  print FH 1;\n  close(FH);\n}\ns${i}();\n`),
  ],
  '--diff of every line': [['--diff'], 2000, (n) => script(n, (i) => `open(my $in${i}, '<f${i}') or die $!;\n`)],
  'one near-miss path': [
    [],
    2000,
    (n) => ({ 'settings.txt': '', ...script(n, (i) => `open(my $in${i}, '<', 'setings.txt') or die $!;\n`) }),
  ],
  'missing paths in many scripts': [
    ['--hints'],
    500,
    (n) => Object.fromEntries(times(n, (i) => [`script${i}.pl`, `open(IN, '<', 'input${i}.dat') or die $!;\n`])),
  ],
};

export function* costs() {
  const home = mkdtempSync(join(tmpdir(), 'perl-file-io-'));
  try {
    for (const [name, [flags, count, make]] of Object.entries(SHAPES)) {
      const [small, large] = [count, 10 * count].map((n) => {
        const folder = join(home, `${name} ${n}`);
        mkdirSync(folder);
        for (const [file, text] of Object.entries(make(n))) writeFileSync(join(folder, file), text);
        const run = () => cost(process.execPath, cli, 'check', '--threads', '1', ...flags, folder).processor;
        return percentile(times(3, run), 0.5);
      });
      yield [
        `ten times the input: ${name}`,
        `${small.toFixed(2)} s, ${large.toFixed(2)} s: ${(large / small).toFixed(1)} times`,
      ];
    }
  } finally {
    rmSync(home, { recursive: true });
  }
}
