import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { patchOf } from '../../server/src/cli/patch';
import { withEdits } from '../../server/src/features/changes';
import { decode } from '../../server/src/project/encoding';
import { applyEdits } from '../../server/src/rules/editing/edits';

const text = (maxLength) => fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\n'), maxLength, size: 'max' });
const round = fc.array(fc.tuple(fc.nat(25), fc.nat(4), text(4)), { maxLength: 4 });

test('the patch that is made of rounds of edits leads to their text', () => {
  const property = fc.property(text(80), fc.array(round, { maxLength: 4 }), (before, rounds) => {
    let [after, changes] = [before, []];
    for (const steps of rounds) {
      let end = 0;
      const edits = steps.map(([gap, length, inserted]) => {
        const start = Math.min(end + gap, after.length);
        end = Math.min(start + length, after.length);
        return { start, end, text: inserted };
      });
      [after, changes] = [applyEdits(after, edits), withEdits(changes, edits)];
    }
    const patch = patchOf('a', decode(Buffer.from(before)), decode(Buffer.from(after)), changes);
    expect(applyPatch(before, patch.toString())).toBe(after);
  });
  fc.assert(property, {
    numRuns: 2000 * Number(process.env.FUZZ_SCALE ?? 1),
    seed: Number(process.env.FUZZ_SEED ?? 1),
  });
});
