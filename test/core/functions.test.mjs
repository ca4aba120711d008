// The functions that a project describes in its configuration.
import { expect, test } from 'vitest';
import { PerlDocument } from '../../server/src/features/document';
import { hover } from '../../server/src/features/hover/hover';
import { readConfig } from '../../server/src/project/configFile';
import { analyse } from '../support/core.mjs';
import { checkAsJson, cli, scratch } from '../support/scratch.mjs';

const functions = {
  'Site::run': { parameters: ['command'] },
  save: { parameters: ['other', 'write'] },
  load: { parameters: ['read'] },
  open_log: { parameters: ['append'], gives: 'handle' },
  '->field': { gives: 'input' },
  next_line: { gives: 'line' },
  plain: { gives: 'clean' },
  bail: { neverReturns: true },
};

const found = (code, settings) =>
  analyse(code, settings).findings.flatMap(({ rule, level }) => (level === 'hint' ? [] : rule.id));

test.each([
  ['use Site; run("id $ARGV[0]");', ['shell-injection']],
  ['use Site qw(run); run("id $ARGV[0]");', ['shell-injection']],
  ['Site->run("id $ARGV[0]");', ['shell-injection']],
  ['sub id { Site::run("id $_[0]") } id($ARGV[0]);', ['shell-injection']],
  ['use Other qw(run); run("id $ARGV[0]");', []],
  ['save(1, scalar <STDIN>); save(scalar <STDIN>, "a");', ['missing-chomp']],
  ["open my $out, '>', 'a' or die; print $out 1; load('a');", ['unflushed-file']],
  ["my $log = open_log('a'); print scalar <$log>;", ['wrong-direction']],
  ['my $user = $form->field(\'user\'); system "id $user";', ['shell-injection']],
  ['unlink next_line();', ['missing-chomp']],
  ["open my $fh, '<', 'a' or die; if (@ARGV) { open $fh, '>', 'b' or die; bail() } print $fh 1;", ['wrong-direction']],
])('%s gives %j, and nothing without the rows', (code, rules) => {
  expect(found(code, { functions })).toEqual(rules);
  expect(found(code)).toEqual([]);
});

test('a function that cleans a value ends the warning, even where its code is in the file', () => {
  const code = 'sub plain { lc shift } system "id " . plain($ARGV[0]);';
  expect(found(code)).toEqual(['shell-injection']);
  expect(found(code, { functions })).toEqual([]);
});

test('a change of the rows holds for a text that has not changed', () => {
  const before = analyse('sub go { unlink next_line() } go();');
  const after = new PerlDocument(before.text, { ...before.settings, functions }, before);
  expect(after.findings.map(({ rule }) => rule.id)).toContain('missing-chomp');
});

test('such a function has a hover', () => {
  expect(hover(analyse('save(1, "a");', { functions }), 1).markdown).toContain('save(VALUE, OUTPUT)');
});

test.each([
  ['[]', /"functions" must be an object/],
  ['{ "run it": {} }', /"run it" is not the name of a function/],
  ['{ "open": {} }', /"open" is a builtin/],
  ['{ "run": "command" }', /"run" must be an object/],
  ['{ "run": { "parameter": [] } }', /Did you mean "parameters"/],
  ['{ "run": { "parameters": "command" } }', /must be a list/],
  ['{ "run": { "parameters": ["comand"] } }', /Did you mean "command"/],
  ['{ "run": { "gives": "inputs" } }', /Did you mean "input"/],
  ['{ "run": { "gives": "handle" } }', /needs one "read", "write" or "append"/],
  ['{ "run": { "neverReturns": "yes" } }', /true or false/],
])('"functions": %s is a clear error', (json, message) => {
  expect(readConfig(`{ "functions": ${json} }`).problems.map((it) => it.message)).toEqual([
    expect.stringMatching(message),
  ]);
});

test('the command reads them, also for a library, and stops at a mistake in one', () => {
  const files = {
    'a.pl': 'require "./lib.pl";\nlook_up($ARGV[0]);\n',
    'lib.pl': 'sub look_up { Site::run("id $_[0]") }\n1;\n',
  };
  const folder = scratch({ ...files, 'perl-file-io.json': JSON.stringify({ functions }) });
  expect(checkAsJson(folder).findings.map(({ file, line, rule }) => [file, line, rule])).toEqual([
    ['a.pl', 2, 'shell-injection'],
  ]);
  const broken = cli(scratch({ ...files, 'perl-file-io.json': '{ "functions": { "a b": {} } }' }), ['check']);
  expect([broken.status, broken.stderr]).toEqual([2, expect.stringContaining('not the name of a function')]);
});
