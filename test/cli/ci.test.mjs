import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, runIn, scratch } from '../support/scratch.mjs';

const UNCHECKED = "open my $in, '<', $path;\n";
const recipes = readFileSync('docs/integrations.md', 'utf8');

test('GitHub annotations end with the count', () => {
  expect(cli(scratch({ 'a,b\n.pl': UNCHECKED }), ['check', '--format', 'github'], { env: {} }).stdout).toMatch(
    /^::warning file=a%2Cb%0A.pl,line=1,endLine=1,col=1,endColumn=5,title=unchecked-open::If this open fails.*\nFound 1 warning in 1 file.\n$/,
  );
});

test('where GitHub would hide some, the count is an annotation too', () => {
  const firstOf = (count) =>
    cli(scratch({ 'a.pl': 'chdir $d;\n'.repeat(count) }), ['check', '--format', 'github']).stdout;
  expect(firstOf(10)).toMatch(/^::warning/);
  expect(firstOf(11)).toMatch(/^::notice title=perl-file-io::Found 11 warnings in 1 file/);
});

test.each([
  ['a subfolder', { '.git/': '' }, 'app', '.'],
  ['a folder beside it', { '.git/': '', 'other/': '' }, 'other', '../app'],
  ['above a submodule', { '.git/': '', 'app/.git': 'gitdir: ../.git/modules/app' }, '.', '.'],
  ['a checkout without Git', {}, 'app', '.'],
])('paths start from the repository in a run from %s', (_, files, from, path) => {
  const folder = scratch({ ...files, 'app/bin/a.pl': UNCHECKED });
  const env = '.git/' in files ? {} : { GITHUB_WORKSPACE: folder };
  const output = (format) => cli(join(folder, from), ['check', '--format', format, path], { env }).stdout;
  expect(output('github')).toContain('file=app/bin/a.pl,');
  expect(JSON.parse(output('sarif')).runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe(
    'app/bin/a.pl',
  );
});

test.each(['text', 'json', 'sarif', 'github', 'concise', 'gitlab'])(
  'no text of a file reaches the runner as a command: %s',
  (format) => {
    const code = "open my $in, '##[error]x', $p; # ##[add-mask]y ##vso[task.complete]\nif $x;\n";
    const folder = scratch({ '::error::x.pl': code, ' ::group::y.pl': code, '##[error]z.pl': '\0\0\0' });
    const { stdout, stderr } = cli(folder, ['check', '--format', format], { env: {} });
    const lines = (stdout + stderr).split('\n').filter((line) => !/^::\w+ file=[^:]*::/.test(line));
    expect(stdout).toContain('invalid-mode');
    expect(lines.filter((line) => /^\s*::|##(?:vso)?\[/.test(line))).toEqual([]);
    if (format === 'json') expect(JSON.parse(stdout).skipped[0].file).toBe('##[error]z.pl');
  },
);

test('a baseline is written only to a plain file', () => {
  const folder = scratch({ 'a.pl': UNCHECKED });
  runIn(folder, 'mkfifo', ['pipe']);
  for (const path of ['/dev/stdout', 'pipe', '.']) {
    expect(cli(folder, ['check', '--write-baseline', path])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not a plain file'),
    });
  }
});

test('the documented upload of SARIF runs after findings', () => {
  expect(recipes).toMatch(/upload-sarif@v\d+\n +if: \$\{\{ !cancelled\(\) \}\}/);
});

test('the documented hooks take the names that pre-commit does not know as Perl', () => {
  const names = new RegExp(/files: '\(\?i\)(.*)'/.exec(recipes)[1], 'i');
  expect(['a.t', 'a.psgi', 'a.cgi', 'a.fcgi', 'a.plx', 'Makefile.PL', 'a.txt'].filter((it) => !names.test(it))).toEqual(
    ['a.txt'],
  );
  expect(recipes).toContain('types: [perl]');
});

test('the concise format has one line for each finding, however many are alike', () => {
  const { stdout, status } = cli(scratch({ 'a.pl': ' chdir $d;\n'.repeat(9) }), ['check', '--format', 'concise']);
  expect(stdout).toMatch(/^(?:a\.pl:\d:2: warning: .* \[unchecked-call\]\n){9}$/);
  expect(status).toBe(1);
});

test("GitLab's report has its required fields, and fingerprints that differ and stay when lines move", () => {
  const code = `${UNCHECKED}chdir $d;\nchdir $d;\nchmod 755, $p or die $!;\n`;
  const reportOf = (text) => {
    const folder = scratch({ '.git/': '', 'bin/a.pl': text, 'bin/b.pl': text });
    return JSON.parse(cli(join(folder, 'bin'), ['check', '--format', 'gitlab']).stdout);
  };
  const report = reportOf(code);
  expect(report[3]).toEqual({
    description: expect.stringContaining('755'),
    check_name: 'permission-not-octal',
    fingerprint: expect.stringMatching(/^[\da-f]{32}$/),
    severity: 'major',
    location: { path: 'bin/a.pl', lines: { begin: 4, end: 4 } },
  });
  const fingerprints = report.map((it) => it.fingerprint);
  expect(new Set(fingerprints).size).toBe(8);
  expect(reportOf(`# new\n${code.replaceAll('\n', '\n\n  ')}`).map((it) => it.fingerprint)).toEqual(fingerprints);
  expect(reportOf('1;')).toEqual([]);
});

test('a message in SARIF doubles its braces, and links to its cause', () => {
  const code = 'open my $in, "<", $d{in} . "/list" or die;\nmkdir "$d{out}/logs" or die "$d{in}/logs: $!";\n';
  const folder = scratch({ 'a.pl': code });
  const [{ message, relatedLocations }] = JSON.parse(cli(folder, ['check', '--format', 'sarif']).stdout).runs[0]
    .results;
  expect(message.text).toContain('$d{{in}}');
  expect(message.text).toContain(`](${relatedLocations[0].id})`);
});

test('--exit-zero forgives findings, and not a file that could not be checked', () => {
  const folder = scratch({ 'a.pl': UNCHECKED });
  expect(cli(folder, ['check', '--exit-zero'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('unchecked-open'),
  });
  expect(cli(folder, ['check', '--exit-zero', 'a.pl', 'none.pl']).status).toBe(2);
});
