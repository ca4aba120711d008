// Working programs, each written to break a fix. Line 1 names the fixes that it gets, and line 2 the trap.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { anyFix, fixAll, safeFix } from '../../server/src/features/fixAll';
import { analyse } from '../support/core.mjs';
import { perl } from '../support/scratch.mjs';

const folder = new URL('../programs/', import.meta.url);

test.each(readdirSync(folder))('%s does the same after its fixes', (name) => {
  const program = readFileSync(new URL(name, folder), 'utf8');
  const document = analyse(program);
  expect(document.findings).not.toEqual([]);
  const before = perl(program);
  expect(before.output).not.toMatch(/died: /);
  for (const choose of program.startsWith('# unsafe') ? [safeFix, anyFix] : [safeFix]) {
    const { text } = fixAll(document, choose).document;
    const after = text === program ? before : perl(text);
    expect(after.output, text).toBe(before.output);
    expect(after.files, text).toEqual(before.files);
  }
});
