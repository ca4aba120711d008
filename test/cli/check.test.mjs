import Ajv from 'ajv';
import AjvDraft4 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import configSchema from '../../schemas/perl-file-io.schema.json';
import sarifSchema from '../fixtures/sarif-2.1.0.json';
import { checkAsJson, cli, contentsOf, runIn, scratch } from '../support/scratch.mjs';

const UNCHECKED = "open my $in, '<', $path;\n";
const TWO_ARG = "open my $in, 'f' or die $!;\n";
const FIXED = "open my $in, '<', 'f' or die $!;\n";
const filesIn = ({ findings }) => findings.map(({ file }) => file);

test('text shows the source line, and the cause', () => {
  const { stdout, status } = cli(scratch({ 'a.pl': 'my $d = <STDIN>;\n\t"日本"; chdir $d or die $!;\n' }), ['check'], {
    env: {},
  });
  expect(stdout)
    .toBe(`a.pl:2:8: warning: This path still has the newline that it was read with, so it names the wrong file. Remove it with chomp. [missing-chomp]
  2 | \t"日本"; chdir $d or die $!;
    | \t        ^^^^^^^^
    = line 1: Read here, with its newline.

Found 1 warning in 1 file.
1 can be fixed with --fix --unsafe-fixes; add --diff to look first.
`);
  expect(status).toBe(1);
});

test('JSON, with a missing file and a broken statement', () => {
  expect(checkAsJson(scratch({ any: `my $x = ;\n${UNCHECKED}` }), 'no.pl', 'any')).toEqual({
    files: 1,
    findings: [
      {
        file: 'any',
        line: 2,
        column: 1,
        endLine: 2,
        endColumn: 5,
        rule: 'unchecked-open',
        level: 'warning',
        fix: 'unsafe',
        message: expect.any(String),
      },
    ],
    unparsed: [{ file: 'any', line: 1, endLine: 1 }],
    skipped: [{ file: 'no.pl', reason: 'no such file or directory' }],
    status: 2,
  });
});

test('hints and rules that are off appear only on request, and hints never fail', () => {
  const folder = scratch({ 'a.pl': 'flock $fh, 2 or die $!; print while <>;' });
  expect(checkAsJson(folder)).toMatchObject({ findings: [], status: 0 });
  expect(checkAsJson(folder, '--hints')).toMatchObject({ findings: [{ rule: 'magic-number' }], status: 0 });
  expect(checkAsJson(folder, '--all-rules')).toMatchObject({ findings: [{ rule: 'magic-diamond' }], status: 1 });
});

test.each([
  [[], 'Usage'],
  [['chek'], 'check'],
  [['check', '--format', 'xml'], 'xml'],
  [['check', '--unsafe-fixes'], 'needs --fix'],
  [['check', '--diff', '--format', 'json'], 'patch'],
  [['check', '-', 'a.pl'], 'other paths'],
  [['check', '--baseline', 'no.json'], 'no such file'],
  [['server'], '--stdio'],
  [['explain', 'missing-chop'], 'Did you mean "missing-chomp"'],
])('the wrong call %j exits 2', (args, message) => {
  expect(cli(scratch(), args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});

test.each([
  ['two-arg-open', readFileSync('docs/rules/two-arg-open.md', 'utf8')],
  ['-d', 'True for a directory'],
  ['+<', 'Truncates'],
  [':encoding(UTF-8)', 'Decodes'],
  ['$/', 'What ends a line'],
  ['tempfile', 'File::Temp'],
])('explain %s', (topic, text) => {
  expect(cli(scratch(), ['explain', topic])).toMatchObject({ status: 0, stdout: expect.stringContaining(text) });
});

test('a folder is searched by extension and #! line, less what Git ignores', () => {
  const perl = `#!/usr/bin/env perl\n${UNCHECKED}`;
  const found = ['B.PL', 'a b/é.pm', 'bin/tool', 'c.cgi', 'gen/keep.pl', 't/x.t'];
  const passed = ['bin/tool~', 'gen/x.pl', 'build/x.pl', 'node_modules/x.pl', '.git/x.pl'];
  const folder = scratch({
    ...Object.fromEntries([...found, ...passed].map((name) => [name, perl])),
    'notes.txt': UNCHECKED,
    'sh.cgi': `#!/bin/sh\n${UNCHECKED}`,
    '.gitignore': 'build/\n/gen/*.pl\n',
    'gen/.gitignore': '!keep.pl\n',
  });
  expect(filesIn(checkAsJson(folder))).toEqual(found);
  expect(filesIn(checkAsJson(folder, 'gen', 'build', 'notes.txt', 'gen/keep.pl'))).toEqual([
    'gen/keep.pl',
    'build/x.pl',
    'notes.txt',
  ]);
});

test('the nearest configuration sets levels, excludes paths and names house modules', () => {
  const config = { rules: { 'two-arg-open': 'error' }, exclude: ['old/'], autodieModules: ['House'] };
  const ajv = new Ajv({ keywords: ['allowComments', 'allowTrailingCommas'] });
  expect(ajv.validate(configSchema, config)).toBe(true);
  expect(ajv.validate(configSchema, { rules: { 'two-arg-open': 'loud' } })).toBe(false);
  const folder = scratch({
    'perl-file-io.json': `\uFEFF// ours\n${JSON.stringify(config)}`,
    'a.pl': `use House;\n${UNCHECKED}${TWO_ARG}`,
    'old/b.pl': TWO_ARG,
    'team/perl-file-io.json': '{ "rules": { "unchecked-open": "off" } }',
    'team/c.pl': UNCHECKED + TWO_ARG,
  });
  expect(checkAsJson(folder).findings.map(({ file, rule, level }) => `${file} ${rule} ${level}`)).toEqual([
    'a.pl two-arg-open error',
    'team/c.pl two-arg-open warning',
  ]);
  expect(cli(folder, ['check', 'old/b.pl'])).toMatchObject({ status: 0, stderr: expect.stringContaining('excluded') });
});

test.each([
  ['{ "exlude": [] }', '"exlude" is not a key of the configuration. Did you mean "exclude"?'],
  ['{ "rules": {\n"two-args-open": "off" } }', ':2: "two-args-open" is not a rule. Did you mean "two-arg-open"?'],
  ['{ "rules": { "lax-utf8": "warn" } }', '"warn" is not a level for "lax-utf8". Did you mean "warning"?'],
  ['{ "exclude": "old" }', '"exclude" must be a list of strings'],
  ['{ "rules": ', 'not valid JSON'],
  ['[]', 'must be an object'],
])('the configuration %s stops the run', (config, message) => {
  const files = { 'perl-file-io.json': config, 'a.pl': TWO_ARG };
  const folder = scratch(files);
  expect(cli(folder, ['check', '--fix'])).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(contentsOf(folder)).toEqual(files);
});

test('--fix applies the safe fixes, and --unsafe-fixes the rest', () => {
  const folder = scratch({ 'a.pl': TWO_ARG + UNCHECKED });
  expect(checkAsJson(folder, '--fix')).toMatchObject({ findings: [{ rule: 'unchecked-open' }], status: 1 });
  expect(contentsOf(folder)).toEqual({ 'a.pl': FIXED + UNCHECKED });
  expect(checkAsJson(folder, '--fix', '--unsafe-fixes')).toMatchObject({ findings: [], status: 0 });
});

test('--diff changes nothing, and patch takes its output', () => {
  const text = `# caf\xe9\r\n${TWO_ARG}1;`;
  const folder = scratch({ 'lib/é a.pl': Buffer.from(text, 'latin1') });
  const { stdout, status } = cli(folder, ['check', '--diff'], { encoding: 'buffer' });
  expect([status, contentsOf(folder)]).toEqual([1, { 'lib/é a.pl': text }]);
  runIn(folder, 'patch', ['-p0', '--binary'], { input: stdout });
  expect(contentsOf(folder)).toEqual({ 'lib/é a.pl': text.replace(TWO_ARG, FIXED) });
});

test('standard input', () => {
  const folder = scratch({ 'lib/perl-file-io.json': '{ "rules": { "two-arg-open": "off" } }' });
  const input = TWO_ARG;
  expect(cli(folder, ['check', '-'], { input })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('-:1:1:'),
  });
  expect(cli(folder, ['check', '-', '--fix'], { input })).toMatchObject({ status: 0, stdout: FIXED });
  expect(cli(folder, ['check', '-', '--fix', '--stdin-filename', 'lib/a.pl'], { input })).toMatchObject({
    status: 0,
    stdout: input,
  });
});

test('SARIF fits its schema', () => {
  const folder = scratch({ 'a b.pl': 'my $d = <STDIN>; chdir $d or die $!; flock $fh, 2;' });
  const log = JSON.parse(cli(folder, ['check', '--format', 'sarif', '--hints', '.', 'no.pl']).stdout);
  const validate = addFormats(new AjvDraft4({ strict: false, unicodeRegExp: false })).compile(sarifSchema);
  expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
  const [{ results, tool, invocations }] = log.runs;
  expect(results.map(({ ruleIndex, level }) => `${tool.driver.rules[ruleIndex].id} ${level}`)).toEqual([
    'missing-chomp warning',
    'unchecked-call note',
    'magic-number note',
  ]);
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: 'a%20b.pl' },
    region: { startColumn: 18 },
  });
  expect(invocations).toMatchObject([
    { executionSuccessful: true, toolExecutionNotifications: [{ level: 'warning' }] },
  ]);
});

test('text from a file cannot drive the terminal', () => {
  const folder = scratch({ '\x1b[2J.pl': "open F, '\x1b]0;x\x07\x9b', $p or die $!; # \u202e\r\n" });
  for (const format of ['text', 'json', 'github']) {
    const { stdout } = cli(folder, ['check', '--format', format], { env: {} });
    expect(stdout).toContain('invalid-mode');
    expect(stdout).not.toMatch(/(?!\n)[\p{Cc}\u202e]/u);
  }
});

test('a baseline survives moved lines, and only new findings fail', () => {
  const folder = scratch({ 'a.pl': UNCHECKED, 'lib/b.pl': TWO_ARG });
  expect(cli(folder, ['check', '--write-baseline', 'known.json']).status).toBe(0);
  writeFileSync(join(folder, 'a.pl'), `use strict;\nif (1) {\n    ${UNCHECKED}}\n`);
  expect(checkAsJson(join(folder, 'lib'), '..', '--baseline', '../known.json')).toMatchObject({
    findings: [],
    status: 0,
  });
  writeFileSync(join(folder, 'a.pl'), UNCHECKED + UNCHECKED);
  expect(checkAsJson(folder, '--baseline', 'known.json')).toMatchObject({ findings: [{ line: 2 }], status: 1 });
  cli(folder, ['check', 'a.pl', '--write-baseline', 'known.json']);
  expect(checkAsJson(folder, '--baseline', 'known.json')).toMatchObject({ files: 2, status: 0 });
  expect(cli(folder, ['check', '--write-baseline', 'lib/b.pl']).status).toBe(2);
  expect(contentsOf(folder)['lib/b.pl']).toBe(TWO_ARG);
});

test('a baseline of format 1 is still understood', () => {
  const folder = scratch({ 'a.pl': UNCHECKED, 'known.json': readFileSync('test/fixtures/baseline-1.json') });
  expect(checkAsJson(folder, '--baseline', 'known.json')).toMatchObject({ files: 1, status: 0 });
});

test('a large run on several threads gives the output of a small one, in the same order, with progress', () => {
  const names = Array.from({ length: 40 }, (_, i) => `${String(i).padStart(2, '0')}.pl`);
  const filler = (size) => `${'my $x = 1;'.repeat(size / 400)}\n#${'x'.repeat(size)}\n`;
  const run = (size, threads) => {
    const folder = scratch(Object.fromEntries(names.map((name) => [name, UNCHECKED + filler(size)])));
    return cli(folder, ['check', '--progress', '--threads', threads]);
  };
  const large = run(800_000, '3');
  expect(large.stdout).toBe(run(0, '1').stdout);
  expect(large.stderr).toMatch(/^Checked \d+ of 40 files\n/);
  expect(run(0, 'many')).toMatchObject({ status: 2, stderr: expect.stringContaining('a number from 1 to 64') });
});
