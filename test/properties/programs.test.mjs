// Correct programs get no error, and do the same after their fixes. perl is the judge.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkAsJson, contentsOf, runIn, scratch } from '../support/scratch.mjs';
import { programOf } from './programs/program.mjs';

const BATCH = 100;
const count = Math.max(50 * Number(process.env.FUZZ_SCALE ?? 1), 2 * BATCH);
const first = Number(process.env.FUZZ_SEED ?? 1);

/** Each program is a project of its own, in a folder that is named for its seed. */
function laidOut(seeds) {
  const files = seeds.flatMap((seed) =>
    Object.entries({ ...programOf(seed), 'perl-file-io.json': '{}' }).map(([name, text]) => [`${seed}/${name}`, text]),
  );
  return scratch(Object.fromEntries(files));
}

function outcomeIn(folder) {
  const { stdout, stderr, status } = runIn(folder, 'perl', ['main.pl'], { input: '' });
  const files = Object.entries(contentsOf(folder)).filter(([name]) => !/\.p[lm]$/.test(name));
  return { stdout, status, files: Object.fromEntries(files), warnings: stderr.split('\n').length - 1 };
}

test.each(Array.from({ length: count / BATCH }, (_, i) => first + i * BATCH))(
  'the programs from seed %i on',
  (start) => {
    const seeds = Array.from({ length: BATCH }, (_, i) => start + i);
    const original = laidOut(seeds);
    const { findings, skipped, unparsed } = checkAsJson(original, '--hints');
    expect.soft([...skipped, ...unparsed, ...findings.filter(({ level }) => level === 'error')]).toEqual([]);
    expect(findings.filter(({ fix }) => fix === 'safe' || fix === 'unsafe').length).toBeGreaterThan(BATCH);

    const before = seeds.map((seed) => outcomeIn(join(original, String(seed))));
    expect(seeds.filter((_, i) => before[i].status !== 0 || !before[i].stdout.endsWith('done\n'))).toEqual([]);

    for (const flags of [[], ['--unsafe-fixes']]) {
      const fixed = laidOut(seeds);
      expect(checkAsJson(fixed, '--hints', '--fix', ...flags).skipped).toEqual([]);
      seeds.forEach((seed, i) => {
        const folder = join(fixed, String(seed));
        const after = outcomeIn(folder);
        const message = `seed ${seed}, --fix ${flags.join('')}\n${readFileSync(join(folder, 'main.pl'), 'utf8')}`;
        expect.soft({ ...after, warnings: Math.max(after.warnings, before[i].warnings) }, message).toEqual(before[i]);
      });
      rmSync(fixed, { recursive: true });
    }
  },
);
