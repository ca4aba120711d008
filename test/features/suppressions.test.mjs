import { expect, test } from 'vitest';
import { ignoreInFile, ignoreOnLine } from '../../server/src/features/ignoring';
import { applyEdits } from '../../server/src/rules/editing/edits';
import { analyse as analyseWith, rulesIn } from '../support/core.mjs';
import { perl } from '../support/scratch.mjs';

const analyse = (text) => analyseWith(text, { ignore: ['unused-ignore'] });
const OPEN = "open my $fh, '<', $p;";
const linesReported = (text) => {
  const { findings, lines } = analyse(text.replaceAll('OPEN', OPEN));
  return findings.map(({ at }) => lines.numberAt(at.start) + 1);
};

test.each([
  ['OPEN # perl-file-io: ignore unchecked-open\nOPEN', [2]],
  ['OPEN # perl-file-io: ignore two-arg-open, unchecked-open -- optional\r\nOPEN', [2]],
  ['OPEN # perl-file-io: ignore two-arg-open -- not unchecked-open\nOPEN', [1, 2]],
  ['# perl-file-io: ignore unchecked-open\nOPEN\nOPEN', [3]],
  ['if (1) {\n  # perl-file-io: ignore unchecked-open\n  # why\n  OPEN\n  OPEN\n}', [5]],
  ["open my $fh,\n  '<', $p; # perl-file-io: ignore unchecked-open\nOPEN", [3]],
  ['OPEN\nOPEN\n# perl-file-io: ignore-file unchecked-open', []],
  ['#!/usr/bin/perl\n# perl-file-io: ignore unchecked-open\n\nOPEN\nOPEN', []],
  ['# perl-file-io: ignore unchecked-open\nuse strict;\nOPEN\nOPEN', []],
  ['OPEN my $s = "# perl-file-io: ignore unchecked-open";', [1]],
  ['OPEN ## no critic\nOPEN', [2]],
  ['OPEN ## no critic (InputOutput::RequireCheckedOpen)\nOPEN ## no critic qw(TwoArgOpen)', [2]],
  ['## no critic (RequireCheckedOpen)\nOPEN\n## use critic\nOPEN', [4]],
  ['{\n  ## no critic\n  OPEN\n}\nOPEN', [5]],
  ['#!/usr/bin/perl ## no critic\nOPEN', [2]],
  ['my $code = sub { ## no critic\n  OPEN\n  1;\n};\nOPEN', [5]],
  ['sub load { ## no critic\n  OPEN\n  1;\n}', [2]],
  ['if ($x) { ## no critic\n  OPEN\n}', [2]],
  ['## no critic\n{\n  ## use critic\n  OPEN\n}\nOPEN\n## use critic\nOPEN', [8]],
  ['chmod 755, $p or die $!; ## no critic', [1]],
])('%j', (text, expected) => {
  expect(linesReported(text)).toEqual(expected);
});

test.each([
  "open F, '<', 'f';\nprint scalar <F>;",
  "#!/usr/bin/perl\r\nopen F, '<', 'f'; # perl-file-io: ignore two-arg-open\r\nprint scalar <F>;",
  "open F, '<', (qw(f\ng))[0]; # why\nprint scalar <F>;",
  "open F, '<', substr 'f\n', 0, 1;\nprint scalar <F>;",
  "open F, '<', substr <<END, 0, 1;\nf\nEND\nprint scalar <F>;",
  "=pod\n\n=cut\nopen F, '<', 'f'; print scalar <F>;",
])('the comments that the actions add silence the rule and change nothing else in %j', (text) => {
  const document = analyse(text);
  const { rule, at } = document.findings.find((it) => it.rule.id === 'unchecked-open');
  for (const edit of [ignoreOnLine(document, [rule.id], at.start), ignoreInFile(document, rule)]) {
    const changed = applyEdits(text, [edit]);
    expect(rulesIn(analyse(changed)), changed).toEqual(['bareword-handle']);
    expect(perl(changed).output).toBe('one\n');
  }
});
