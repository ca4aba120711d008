import { expect, test } from 'vitest';
import { CASES } from '../support/cases.mjs';
import { fixed } from '../support/core.mjs';
import { inProject } from '../support/project.mjs';
import { compileErrors } from '../support/scratch.mjs';

test.each(CASES)('$name', async ({ source, files, rules, expected }) => {
  const { findings, lines } = await inProject(source, files);
  const found = findings
    .filter(({ rule }) => rules.includes(rule.id))
    .map(({ rule, level, at }) => {
      const [withLevel, plain] = [`${rule.id}=${level}`, rule.id].map(
        (it) => `${it} on line ${lines.numberAt(at.start) + 1}`,
      );
      return expected.includes(withLevel) ? withLevel : plain;
    });
  expect([...new Set(found)].sort()).toEqual(expected.toSorted());
});

test('a case that compiles still does with every fix applied', () => {
  const changed = CASES.map(({ source }) => [source, fixed(source)]).filter(([before, after]) => before !== after);
  const broken = changed.filter(([before, after]) => compileErrors(after) !== '' && compileErrors(before) === '');
  expect(changed.length).toBeGreaterThan(100);
  expect(broken).toEqual([]);
});
