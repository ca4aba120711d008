// Programs that fail until a bug is mended. Line 1 names the rules that tell of it, and line 2 how a fix could hide it.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkAsJson, runIn, scratch } from '../support/scratch.mjs';

const folder = new URL('../repairs/', import.meta.url);
const works = (place) => runIn(place, 'perl', ['main.pl'], { input: '' }).status === 0;

test.each(readdirSync(folder))('%s is mended, or still reported', (name) => {
  const program = readFileSync(new URL(name, folder), 'utf8');
  const rules = /^# (.*)/.exec(program)[1].split(' ');
  const place = scratch({ 'main.pl': program });
  // The first run writes the data that the check looks at.
  expect(works(place)).toBe(false);

  const { findings } = checkAsJson(place, '--hints', '--fix', '--unsafe-fixes', 'main.pl');
  const fixed = readFileSync(`${place}/main.pl`, 'utf8');
  const isReported = findings.some(({ rule }) => rules.includes(rule));
  expect(isReported || works(scratch({ 'main.pl': fixed })), fixed).toBe(true);
});
