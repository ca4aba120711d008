import { expect, test } from 'vitest';
import { RULES } from '../../server/src/rules/catalogue';
import { fixed, rulesIn, withAlternative } from '../support/core.mjs';
import { inProject } from '../support/project.mjs';
import { perl } from '../support/scratch.mjs';
import { PROOFS } from './proofs.mjs';

const like = (expected) => (typeof expected === 'string' ? expected : expect.stringMatching(expected));

test.each(PROOFS.map(([rule, program, before, after, options = {}]) => ({ rule, program, before, after, options })))(
  '$rule: $program',
  async ({ rule, program, before, after, options }) => {
    const document = await inProject(program, options.files);
    const mended = (options.isAlternative ? withAlternative : fixed)(program, rule, document, options.offer);
    expect(mended).not.toBe(program);
    if (!options.leavesHint) expect(rulesIn(await inProject(mended, options.files))).not.toContain(rule);
    const [first, second] = [perl(program, options), perl(mended, options)];
    expect(first.output).toEqual(like(before));
    expect(second.output, mended).toEqual(like(after ?? before));

    const fixes = document.findings.flatMap((it) => (it.rule.id === rule ? (it.fix?.() ?? []) : []));
    const isSafe = !options.isAlternative && fixes.every((fix) => fix.isSafe);
    // A program that does not compile has no successful run to keep.
    if (rule !== 'detached-or' && rule !== 'pasted-text') expect(isSafe).toBe(after === undefined);
    if (after === undefined) expect(second.files).toEqual(first.files);
  },
);

test('every rule with a fix has a proof', () => {
  const withFix = [...RULES.values()].filter(({ fix }) => fix).map(({ id }) => id);
  expect(new Set(PROOFS.map(([rule]) => rule))).toEqual(new Set(withFix));
});
