// Choosing rules, and counting their findings.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkAsJson, cli, contentsOf, scratch } from '../support/scratch.mjs';

const FILES = {
  'a.pl': "open F, 'a' or die $!;\nopen G, 'b' or die $!;\nprint <F>, <G>;\n",
  'b.pl': "open my $in, '<', $path || die $!;\nprint <$in>;\n",
};
const COUNTS = '1  error    or-die-precedence\n2  warning  two-arg-open\n\nFound 1 error, 2 warnings in 2 files.\n';
const rulesWith = (folder, ...flags) => [...new Set(checkAsJson(folder, ...flags).findings.map(({ rule }) => rule))];

test('a run with findings in several files ends with a count for each rule, errors first', () => {
  const folder = scratch(FILES);
  expect(cli(folder, ['check'], { env: {} }).stdout).toContain(`\n\n${COUNTS}`);
  expect(cli(folder, ['check', 'a.pl'], { env: {} }).stdout).not.toContain('warning  two-arg-open');
});

test('--statistics gives the counts alone', () => {
  const folder = scratch(FILES);
  const { stdout, status } = cli(folder, ['check', '--statistics'], { env: {} });
  expect([stdout.slice(0, COUNTS.length), status]).toEqual([COUNTS, 1]);
  expect(JSON.parse(cli(folder, ['check', '--statistics', '--format', 'json']).stdout)).toEqual([
    { rule: 'or-die-precedence', level: 'error', count: 1, safeFixes: 0, unsafeFixes: 1 },
    { rule: 'two-arg-open', level: 'warning', count: 2, safeFixes: 2, unsafeFixes: 0 },
  ]);
  expect(cli(folder, ['check', '--statistics', '--format', 'sarif']).status).toBe(2);
});

test('--select and --ignore come before the configuration, and --ignore before --select', () => {
  const folder = scratch({ ...FILES, 'perl-file-io.json': '{ "rules": { "two-arg-open": "off" } }' });
  expect(rulesWith(folder, '--select', 'two-arg-open')).toEqual(['two-arg-open']);
  expect(rulesWith(folder, '--select', 'bareword-handle', '--select', 'missing-chomp')).toEqual(['bareword-handle']);
  expect(rulesWith(folder, '--ignore', 'or-die-precedence,missing-chomp')).toEqual([]);
  expect(rulesWith(folder, '--select', 'two-arg-open,or-die-precedence', '--ignore', 'two-arg-open')).toEqual([
    'or-die-precedence',
  ]);
  expect(rulesWith(folder, '--select', 'ALL')).toContain('missing-encoding');
});

test('only the selected rules fix', () => {
  const folder = scratch(FILES);
  cli(folder, ['check', '--select', 'or-die-precedence', '--fix', '--unsafe-fixes']);
  expect(contentsOf(folder)).toEqual({ ...FILES, 'b.pl': FILES['b.pl'].replace('||', 'or') });
});

test('a rule that does not exist, or a choice that would thin out a baseline, is refused', () => {
  const folder = scratch(FILES);
  expect(cli(folder, ['check', '--select', 'two-arg-opne'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean two-arg-open?'),
  });
  expect(cli(folder, ['check', '--ignore', 'two-arg-open', '--write-baseline', 'b.json']).status).toBe(2);
  expect(contentsOf(folder)).toEqual(FILES);
});

test('a baseline that knows a mistake by a later line still hides it', () => {
  const folder = scratch({
    'a.pl': 'my $d = <STDIN>;\nsystem "ls $d -l";\nchdir $d or die $!;\n',
    'b.json': '{ "version": 1, "files": { "a.pl": [ "missing-chomp 9657e8dc6166a25a" ] } }',
  });
  expect(rulesWith(folder, '--select', 'missing-chomp')).toEqual(['missing-chomp']);
  expect(rulesWith(folder, '--select', 'missing-chomp', '--baseline', 'b.json')).toEqual([]);
});

test('a comment or a baseline that knows a command in a sub covers its report at the call', () => {
  const [sub, call] = ['sub pack_up { system "gzip $_[0]" }', 'pack_up($ARGV[0]);'];
  const folder = scratch({ 'a.pl': `${sub}\n` });
  cli(folder, ['check', '--hints', '--write-baseline', 'known.json']);
  writeFileSync(join(folder, 'a.pl'), `${sub}\n${call}\n`);
  expect(checkAsJson(folder).findings).toMatchObject([{ rule: 'shell-injection', line: 2 }]);
  expect(checkAsJson(folder, '--baseline', 'known.json').findings).toEqual([]);
  writeFileSync(join(folder, 'a.pl'), `${sub} # perl-file-io: ignore shell-injection\n${call}\n`);
  expect(checkAsJson(folder).findings).toEqual([]);
});
