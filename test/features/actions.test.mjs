import { expect, test } from 'vitest';
import { codeActions } from '../../server/src/features/codeActions';
import { describeRule } from '../../server/src/features/explain';
import { RULES } from '../../server/src/rules/catalogue';
import { applyEdits } from '../../server/src/rules/editing/edits';
import { CASES } from '../support/cases.mjs';
import { atCursor, withAllRules } from '../support/core.mjs';

function afterFirst(marked) {
  const [document, offset] = atCursor(marked);
  const [{ title, edits }] = codeActions(document, { span: { start: offset, end: offset } });
  expect(title).toMatch(/^Fix this statement/);
  return applyEdits(document.text, edits());
}

test('the first entry mends one statement, and leaves its neighbours', () => {
  expect(afterFirst("open my $a1, 'a'; op‸en my $b1, 'b'; open my $c1, 'c';")).toBe(
    "open my $a1, 'a'; open my $b1, '<', 'b' or die \"Cannot open 'b' for reading: $!\"; open my $c1, 'c';",
  );
  expect(afterFirst("if (op‸en F, 'a') {\n  chdir $d;\n  close F;\n}\n")).toBe(
    "if (open my $fh, '<', 'a') {\n  chdir $d;\n  close $fh;\n}\n",
  );
  expect(afterFirst('chdir $d;\nsys‸open my $fh, $p, 1;\nchdir $e;\n')).toMatch(
    /^use Fcntl.*\nchdir \$d;\nsysopen my \$fh, \$p, O_WRONLY or die.*\nchdir \$e;\n$/,
  );
});

test('at every finding of the cases: at most seven entries, no two alike, the worst first', () => {
  const levels = ['error', 'warning', 'hint'];
  for (const { source } of CASES) {
    const document = withAllRules(source);
    const spans = [...document.findings.map(({ at }) => at), { start: 0, end: source.length }];
    for (const [i, span] of spans.entries()) {
      const actions = codeActions(document, { span, canPick: i % 2 === 0 });
      const titles = actions.flatMap((it) => it.more ?? it).map(({ title }) => title);
      const ranks = actions
        .filter(({ edits, title }) => Array.isArray(edits) && !/^(?:Ignore|More)/.test(title))
        .map(({ findings }) => levels.indexOf(findings[0].level));
      expect(actions.length, source).toBeLessThanOrEqual(7);
      expect(titles, source).toEqual([...new Set(titles)]);
      expect(ranks, source).toEqual(ranks.toSorted());
    }
  }
});

test('each rule whose fix may not be safe says what it changes, and its page what "unsafe" means', () => {
  const alwaysSafe = ['detached-or', 'unused-ignore'];
  const rules = [...RULES.values()].filter(({ id, fix }) => fix && !alwaysSafe.includes(id));
  expect(rules.filter(({ change }) => !change).map(({ id }) => id)).toEqual([]);
  expect(describeRule(RULES.get('unchecked-open'))).toContain('"Unsafe" means');
  expect(describeRule(RULES.get('detached-or'))).not.toContain('"Unsafe" means');
});

test('an assignment to a bare chomp has no variable to put in parentheses', () => {
  const finding = withAllRules('chomp = <STDIN>;\n').findings.find(({ rule }) => rule.id === 'chomp-result');
  expect(finding.prospect()).toEqual({ note: 'Only you can tell which variable should get the line.' });
});
