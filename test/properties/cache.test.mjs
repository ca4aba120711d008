// Whatever becomes of scripts, libraries, data and the configuration, the cache changes no result.
import fc from 'fast-check';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { throughCache } from '../../server/src/cli/cache/cache';
import { jobsFor } from '../../server/src/cli/jobs';
import { runJobs } from '../../server/src/cli/threads';
import { scratch } from '../support/scratch.mjs';

const SCRIPTS = [
  "require './common.pl';\nchdir ask() or die $!;\nprint LOG 1;\n",
  'use Ask;\nchdir Ask::name() or die $!;\n',
  "open my $in, '<', 'names.txt' or die $!;\nwhile (<$in>) { chomp; print if $_ eq 'a' }\nunlink 'build' or die $!;\n",
  'my $name = <STDIN>;\nopen my $in, "<$name" or die $!;\nprint $name;\n',
];
const CONTENTS = {
  'a.pl': SCRIPTS,
  'b.pl': SCRIPTS,
  'bin/c.pl': SCRIPTS,
  'bin/d.pl': SCRIPTS,
  'common.pl': ['sub ask { scalar <STDIN> }\n1;\n', "sub ask { '/' }\nopen LOG, '>', 'log' or die $!;\n1;\n"],
  'lib/Ask.pm': [
    'package Ask;\nuse Deep;\nsub name { my $x = <F>; Deep::name() }\n1;\n',
    'package Ask;\nsub name { scalar <STDIN> }\n1;\n',
  ],
  'lib/Deep.pm': [
    'package Deep;\nsub name { scalar <STDIN> }\n1;\n',
    'package Deep;\nsub name { getc(  STDIN ) }\n1;\n',
  ],
  'bin/Ask.pm': ["package Ask;\nsub name { '/' }\n1;\n"],
  'names.txt': ['a\r\n', 'ab\n'],
  'Names.txt': ['a\n'],
  'bin/names.txt': ['a\n', '\ufeffa\n'],
  'build/x': [''],
  cpanfile: ["requires 'perl', '5.004';\n", "requires 'perl', '5.020';\n"],
  'perl-file-io.json': [
    '{ "extends": "house.json" }',
    '{ "readDataFiles": false }',
    '{ "functions": { "ask": { "gives": "clean" } } }',
  ],
};
const HOUSES = ['{}', '{ "overrides": [{ "files": ["bin/"], "rules": { "missing-chomp": "off" } }] }'];

const contentOf = (name) => fc.tuple(fc.constant(name), fc.option(fc.constantFrom(...CONTENTS[name]), { freq: 4 }));
const everything = Object.keys(CONTENTS).map(contentOf);
const change = fc.oneof(...everything, fc.tuple(fc.constant('house.json'), fc.constantFrom(...HOUSES)));
const step = fc.record({ change, path: fc.constantFrom('.', '.', '.', 'bin'), hints: fc.boolean() });

test('a run with the cache gives what one without gives', async () => {
  const [all, anew] = [[], []];
  const property = fc.asyncProperty(
    fc.tuple(...everything),
    fc.array(step, { minLength: 12, maxLength: 12 }),
    async (first, steps) => {
      const folder = scratch({ '.git/': '', 'bin/': '', 'house.json': '{}' });
      const apply = ([name, text]) => {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        if (text === null) rmSync(join(folder, name.replace('/x', '')), { recursive: true, force: true });
        else writeFileSync(join(folder, name), text);
      };
      first.forEach(apply);
      for (const { change: made, path, hints } of steps) {
        apply(made);
        const jobs = await jobsFor([join(folder, path)], {});
        const task = { hints, diff: false, countsFixes: true, hasBaseline: false };
        const run = (due, isForCache) => runJobs(due, task, () => {}, { threads: 1, isForCache });
        const cached = await throughCache(join(folder, '.cache'), jobs, task, (due) => {
          anew.push(...due);
          return run(due, true);
        });
        all.push(...jobs);
        expect(JSON.stringify(cached, null, 1)).toBe(JSON.stringify(await run(jobs, false), null, 1));
      }
    },
  );
  await fc.assert(property, { seed: 20, numRuns: 60, endOnFailure: true });
  expect(anew.length).toBeLessThan(all.length * 0.75);
});
