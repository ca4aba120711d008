import { expect, test } from 'vitest';
import { fixAll, safeFix } from '../../server/src/features/fixAll';
import { analyse, rulesIn, withAlternative } from '../support/core.mjs';
import { inProject } from '../support/project.mjs';

const spelt = (text) => text.replaceAll('OPEN', "open my $fh, '<', $p;").replaceAll('IGNORE', '# perl-file-io: ignore');
const reportsOn = (text, settings) =>
  analyse(spelt(text), settings).findings.filter(({ rule }) => rule.id === 'unused-ignore');

test.each([
  ['f();  IGNORE unchecked-open -- see #12\r\ng();', 'f();\r\ng();'],
  ['if (1) {\n  IGNORE unchecked-open\n  f();\n}', 'if (1) {\n  f();\n}'],
  ['f();\r\n#IGNORE-file two-arg-open\r\nOPEN', 'f();\r\nOPEN'],
  ['f(); # why IGNORE unchecked-open because\n', 'f(); # why\n'],
  ['f(); IGNORE unchecked-open  # why\n', 'f(); # why\n'],
  ['OPEN IGNORE two-arg-open, unchecked-open -- optional', 'OPEN IGNORE unchecked-open -- optional'],
  ['OPEN IGNORE unchecked-open, two-arg-open missing-chomp -- optional', 'OPEN IGNORE unchecked-open -- optional'],
  ['IGNORE unchecked-open\nf();\nOPEN', 'f();\nOPEN'],
  ['my @a = (1, IGNORE unchecked-open\n 2);', 'my @a = (1,\n 2);'],
])('the safe fix takes the idle part out of %j', (text, expected) => {
  expect(reportsOn(text)).toMatchObject([{ level: 'hint' }]);
  expect(fixAll(analyse(spelt(text)), safeFix).document.text).toBe(spelt(expected));
});

test.each([
  ['OPEN IGNORE unchecked-open'],
  ['OPEN IGNORE unchecked-open since the log is read-only, and optional'],
  ['OPEN IGNORE unchecked-open, on purpose'],
  ['OPEN IGNORE unchecked-open', { levels: { 'unchecked-open': 'off' } }],
  ['OPEN IGNORE unchecked-open', { select: ['unused-ignore'] }],
  ['f(); IGNORE unchecked-open, unused-ignore'],
  ['IGNORE-file unused-ignore\nf(); IGNORE unchecked-open'],
  ['f(); ## no critic'],
  ['f("IGNORE unchecked-open");'],
  ['if $x open; IGNORE unchecked-open'],
  ["open my $in, '<', 'absent.txt' or die $!; IGNORE crlf-data"],
  ['sub run {\n  system("rm $_[0]") == 0 or die; IGNORE shell-injection\n}\nrun($ARGV[0]);'],
])('it is silent on %j', (text, settings) => {
  expect(reportsOn(text, settings)).toEqual([]);
});

test('a comment may be for a finding that only the project shows', async () => {
  const text = spelt("require './common.pl';\nchdir ask() or die $!; IGNORE missing-chomp\n");
  const rulesWith = async (library) => rulesIn(await inProject(text, { 'common.pl': library }));
  expect(await rulesWith('sub ask { scalar <STDIN> } 1;')).not.toContain('unused-ignore');
  expect(await rulesWith("sub ask { '/' } 1;")).toContain('unused-ignore');
});

test.each([
  ['uncheked-open', 'unchecked-open'],
  ['unchecked_open -- optional', 'unchecked-open'],
  ['chomp', 'chomp'],
  ['unchecked-open, two-args-open', 'two-arg-open'],
  ['unchecked-open two-args-open', 'two-arg-open'],
  ['unchecked-open, no-such-thing', 'no-such-thing'],
  ['', 'names no rule'],
])('a comment that ignores %j is a warning, and no bulk fix touches it', (list, said) => {
  const text = `OPEN IGNORE ${list}`;
  expect(reportsOn(text)).toMatchObject([{ level: 'warning', message: expect.stringContaining(said) }]);
  expect(reportsOn(text)[0].fix?.()).toBeUndefined();
});

test('the light bulb offers the nearest id', () => {
  expect(withAlternative(spelt('OPEN IGNORE uncheked-open'), 'unused-ignore')).toBe(
    spelt('OPEN IGNORE unchecked-open'),
  );
});
