import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generatedFiles } from '../../scripts/lib/generated.mjs';
import { describeRule } from '../../server/src/features/explain';
import { configSchema, levelsSchema } from '../../server/src/project/configSchema';
import { GROUPS, RULES } from '../../server/src/rules/catalogue';
import { analyse, rulesIn } from '../support/core.mjs';
import { inProject } from '../support/project.mjs';
import { compileErrors } from '../support/scratch.mjs';

describe.each([...RULES.values()])('$id', (rule) => {
  test('reports its bad example, and has no fix unless it says so', async () => {
    const findings = (await inProject(rule.bad, rule.given?.files)).findings.filter((it) => it.rule === rule);
    expect(findings.length).toBeGreaterThan(0);
    expect(findings.some((finding) => finding.fix?.()) && rule.fix === undefined).toBe(false);
  });

  test('has a good example that compiles, with no error or warning', async () => {
    expect(rulesIn(await inProject(rule.good, rule.given?.files))).not.toContain(rule.id);
    expect(analyse(rule.good).findings.filter(({ level }) => level !== 'hint')).toEqual([]);
    expect(compileErrors(rule.good)).toBe('');
  });
});

test('the generated files are up to date: run `npm run generate`', () => {
  for (const [path, text] of generatedFiles({ GROUPS, RULES, describeRule, configSchema, levelsSchema })) {
    expect(readFileSync(path, 'utf8'), path).toBe(text);
  }
  expect(readdirSync('docs/rules').sort()).toEqual([...RULES.keys()].map((id) => `${id}.md`).sort());
});

test('a finding from flow points back to its cause', () => {
  const text = 'my $name = <STDIN>;\nchdir $name or die $!;';
  const [{ cause }] = analyse(text).findings;
  expect(text.slice(cause.at.start, cause.at.end)).toBe('<STDIN>');
});
