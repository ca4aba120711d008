import { expect, test } from 'vitest';
import { codeActions } from '../../server/src/features/codeActions';
import { planOf } from '../../server/src/features/modernize';
import { applyEdits } from '../../server/src/rules/editing/edits';
import { analyse, rulesIn } from '../support/core.mjs';
import { projectOf } from '../support/project.mjs';
import { perl } from '../support/scratch.mjs';

const OLD = `open(IN, "f");
foreach (<IN>) { print "$.: $_" }
close(IN);
open(EXTRA, "extra");
@extra = <EXTRA>;
print "no extras\\n" unless @extra;
open(OUT, ">out") || die "cannot write";
open(LOG, ">>log");
`;
const planWithout = (text, test) => {
  const declined = planOf(analyse(text), new Set()).steps.filter(test);
  return planOf(analyse(text), new Set(declined.map(({ id }) => id)));
};

test('each step says what it changes, and what is left says why', () => {
  const { steps, left, edits } = planOf(analyse(OLD), new Set());
  expect(steps.filter(({ effect }) => effect !== 'spelling')).toMatchObject([
    { line: 0, rule: 'unchecked-open', effect: 'failing', change: 'stops on failure' },
    { line: 6, rule: 'missing-errno', effect: 'other', change: 'the message gives the reason' },
    { line: 7, rule: 'unchecked-open', effect: 'failing', change: 'stops on failure' },
  ]);
  expect(left).toMatchObject([
    { line: 1, rule: 'readline-in-for', reason: expect.stringContaining('$.') },
    { line: 3, rule: 'unchecked-open', reason: expect.stringContaining('go on without the file') },
  ]);
  expect(perl(applyEdits(OLD, edits))).toEqual(perl(OLD));
});

test('steps are taken by kind, and one by one', () => {
  const respelt = applyEdits(OLD, planWithout(OLD, ({ effect }) => effect !== 'spelling').edits);
  expect(respelt.match(/die.*/g)).toEqual(['die "cannot write";']);
  expect(rulesIn(analyse(respelt)).filter((id) => /two-arg|bareword/.test(id))).toEqual([]);

  const lines = applyEdits(
    OLD,
    planWithout(OLD, ({ rule, line }) => rule === 'bareword-handle' && line === 0).edits,
  ).split('\n');
  expect(lines[0]).toMatch(/^open\(IN, '<', "f"\) \|\| die /);
  expect([lines[2], lines[4]]).toEqual(['close(IN);', '@extra = <$extra_fh>;']);
});

test('a choice outlasts an edit of other lines', () => {
  const { id } = planOf(analyse(OLD), new Set()).steps.findLast(({ rule }) => rule === 'unchecked-open');
  const edited = `# new\nopen(NEW, '<', 'f');\n${OLD}`;
  expect(planOf(analyse(edited), new Set([id])).steps.filter(({ isMade }) => !isMade)).toMatchObject([{ line: 9 }]);
});

test('a step that needs one which is declined is not made', () => {
  const { steps, edits } = planWithout('open my $in, "<f" || die $!;\n', ({ rule }) => rule === 'or-die-precedence');
  expect([steps.map(({ isMade }) => isMade), edits]).toEqual([[false, false], []]);
});

test('the fix of a statement mends all that its title says, and each other finding stays', async () => {
  const files = { 'users.csv': '\ufeffid\r\nann\r\n' };
  const text = "open my $in, '<', 'users.csv' or die $!;\nchomp(my $head = <$in>);\nprint 'ids' if $head eq 'id';\n";
  const documentOf = (code) => projectOf(files)(analyse(code));
  const offset = text.indexOf('$head eq');
  const [whole, ...single] = codeActions(await documentOf(text), { span: { start: offset, end: offset } });
  expect(whole.findings.map(({ rule }) => rule.id).sort()).toEqual(['bom-data', 'crlf-data']);
  expect(perl(applyEdits(text, whole.edits()), { files }).output).toBe('ids');
  for (const { findings, edits } of single.slice(0, 2)) {
    const other = findings[0].rule.id === 'bom-data' ? 'crlf-data' : 'bom-data';
    expect(rulesIn(await documentOf(applyEdits(text, edits)))).toEqual([other]);
  }
});

test('a title does not claim what has no fix', () => {
  const text = "open(F, 'a'); print <F> // 'none';\nopen(G, '>b');\nopen(H, '>c');\n";
  const titlesAt = (start) =>
    codeActions(analyse(text), { span: { start, end: start }, canPick: true })
      .flatMap((it) => [it, ...(it.more ?? [])])
      .map(({ title }) => title);
  expect(titlesAt(0)[0]).toMatch(/^Fix a part of this statement/);
  expect(titlesAt(text.indexOf('open(G'))).toContain(
    'Fix each unchecked-open in this file that has a fix (stops on failure)',
  );
});
