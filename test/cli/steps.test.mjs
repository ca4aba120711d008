import { expect, test } from 'vitest';
import { cli, scratch } from '../support/scratch.mjs';

const SHOP = {
  'perl-file-io.json': '{}',
  'shop.cgi': `#!/usr/bin/perl
use CGI;
use lib '.';
use Carts;
my $id = CGI->new->param('id');
$id =~ s{\\.\\./}{}g;
my $name = "$id.cart";
drop($name);
sub drop { Carts::remove($_[0]) }
`,
  'Carts.pm': 'package Carts;\nsub remove {\n  unlink "carts/$_[0]" or die $!;\n}\n1;\n',
};

test('the text output shows each step of a value, and how its guard is passed', () => {
  const { stdout } = cli(scratch(SHOP), ['check', 'shop.cgi']);
  expect(stdout).toContain('with a name such as "....//x". The substitution makes "../x" of "....//x".');
  expect(stdout.match(/(?<== ).*/g)).toEqual([
    'line 5: The visitor chooses this value.',
    'line 6: The substitution makes "../x" of "....//x".',
    'line 7: It goes into this variable.',
    'line 9: It is passed to this sub.',
    'Carts.pm:3: It is part of this path.',
  ]);
});

test('SARIF has the steps as a code flow', () => {
  const [result] = JSON.parse(cli(scratch(SHOP), ['check', '--format', 'sarif', 'shop.cgi']).stdout).runs[0].results;
  const places = result.codeFlows[0].threadFlows[0].locations.map(
    ({ location: { physicalLocation: it } }) => `${it.artifactLocation.uri}:${it.region.startLine}`,
  );
  expect(places).toEqual(['shop.cgi:5', 'shop.cgi:6', 'shop.cgi:7', 'shop.cgi:8', 'shop.cgi:9', 'Carts.pm:3']);
});

test('a rule that repeats is folded in the text output alone, and an error never', () => {
  const folder = scratch({ 'a.pl': 'chdir $d;\n'.repeat(6) + 'chmod 755, $d or die $!;\n'.repeat(5) });
  const { stdout } = cli(folder, ['check']);
  expect(stdout.match(/If this chdir fails/g)).toHaveLength(3);
  expect(stdout).toContain('a.pl:4:1: warning: 3 more like those above, on lines 4, 5, 6. [unchecked-call]');
  expect(stdout.match(/is not octal/g)).toHaveLength(5);
  expect(JSON.parse(cli(folder, ['check', '--format', 'json']).stdout).findings).toHaveLength(11);
});
