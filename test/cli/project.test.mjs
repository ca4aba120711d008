import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkAsJson, cli, contentsOf, runIn, scratch } from '../support/scratch.mjs';

const ASK = 'sub ask {\n    return scalar <STDIN>;\n}\n1;\n';
const asking = (load) => `${load}\nchdir ask() or die $!;\n`;
const READS = (path) => `open my $in, '<', '${path}' or die $!;\nwhile (<$in>) { chomp; print if $_ eq 'a' }\n`;
const found = (folder, ...args) => checkAsJson(folder, ...args).findings.map(({ file, rule }) => `${file} ${rule}`);

test('a cause in another file is named in text and in SARIF', () => {
  const folder = scratch({ 'main.pl': asking("require './inc/common.pl';"), 'inc/common.pl': ASK });
  expect(cli(folder, ['check', 'main.pl']).stdout).toContain('= inc/common.pl:2: Read here');
  const [{ relatedLocations }] = JSON.parse(cli(folder, ['check', '--format', 'sarif']).stdout).runs[0].results;
  expect(relatedLocations[0].physicalLocation).toEqual({
    artifactLocation: expect.objectContaining({ uri: 'inc/common.pl' }),
    region: { startLine: 2, startColumn: 19, endLine: 2, endColumn: 26 },
  });
});

test('the project is that of the configuration, else the repository, else the folder that was named', () => {
  const files = { 'bin/main.pl': asking("require '../common.pl';"), 'common.pl': ASK };
  const expected = ['bin/main.pl missing-chomp'];
  expect(found(scratch(files), 'bin')).toEqual([]);
  expect(found(scratch(files), '.')).toEqual(expected);
  expect(found(scratch({ ...files, '.git/': '' }), 'bin/main.pl')).toEqual(expected);
  expect(found(scratch({ ...files, 'perl-file-io.json': '{}' }), 'bin/main.pl')).toEqual(expected);
  expect(found(scratch({ ...files, '.git/': '', 'bin/perl-file-io.json': '{}' }), '.')).toEqual([]);
});

test('includePaths adds folders, and its mistakes are reported', () => {
  const module = `package Ask;\nuse Exporter 'import';\nour @EXPORT = ('ask');\n${ASK}`;
  const files = { 'main.pl': asking('use Ask;'), 'vendor/perl/Ask.pm': module };
  const configured = (text) => scratch({ ...files, 'perl-file-io.json': text });
  expect(found(scratch(files))).toEqual([]);
  expect(found(configured('{ "includePaths": ["vendor/perl"] }'))).toEqual(['main.pl missing-chomp']);
  expect(cli(configured('{ "includePaths": "x", "readDataFiles": 0 }'), ['check']).stderr).toMatch(
    /must be a list[^]*must be true or false/,
  );
});

test('cycles, and missing, huge, binary and unending libraries do no harm', () => {
  const loads = ['a', 'none', 'huge', 'binary', 'pipe', 'deep', 'main'].map((it) => `require './${it}.pl';`).join('');
  const folder = scratch({
    'main.pl': asking(loads),
    'a.pl': "require './b.pl';\n1;",
    'b.pl': `require './a.pl'; require './b.pl';\n${ASK}`,
    'huge.pl': '# nothing\n'.repeat(200_000),
    'binary.pl': Buffer.alloc(1000),
    'deep.pl': '('.repeat(2000),
  });
  runIn(folder, 'mkfifo', ['pipe.pl']);
  expect(checkAsJson(folder, 'main.pl')).toMatchObject({ findings: [{ rule: 'missing-chomp' }], skipped: [] });
});

test('findings and fixes are the same with any number of threads, though a library is fixed too', () => {
  const files = { 'a-common.pl': 'sub ask { my $line = <STDIN>; unlink $line or die $!; $line }\n1;\n' };
  for (let i = 0; i < 40; i++)
    files[`s${i}.pl`] = "require './a-common.pl';\nmy $dir = ask();\nchdir $dir or die $!;\n";
  const runs = ['1', '4'].map((threads) => {
    const folder = scratch(files);
    const before = found(folder, '--threads', threads);
    cli(folder, ['check', '--fix', '--unsafe-fixes', '--threads', threads]);
    return { before, after: contentsOf(folder) };
  });
  expect(runs[0].before).toHaveLength(41);
  expect(runs[0].after['s39.pl']).toContain('chomp(my $dir = ask());');
  expect(runs[1]).toEqual(runs[0]);
});

test.each([
  [
    'a library',
    {
      'main.pl': "require './log.pl';\nopen LOG, '>', 'out' or die $!;\nnote();\nclose LOG or die $!;\n",
      'log.pl': "sub note { print LOG 'x' }\n1;\n",
    },
  ],
  [
    'the script that loads it',
    {
      'main.pl': "require './log.pl';\nprint LOG 'x';\n",
      'log.pl': "open LOG, '>', 'out' or die $!;\nprint LOG '';\n",
    },
  ],
  [
    'another library of that script',
    {
      'main.pl': "require './log.pl';\nrequire './use.pl';\n",
      'use.pl': "print LOG 'x';\n1;\n",
      'log.pl': "open LOG, '>', 'out' or die $!;\nprint LOG '';\n",
    },
  ],
  [
    'its full name',
    {
      'main.pl': "use lib '.';\nuse Logs;\nprint Logs::LOG 'x';\n",
      'Logs.pm': "package Logs;\nopen LOG, '>', 'out' or die $!;\nsub stop { close LOG or die $! }\n1;\n",
    },
  ],
])('a handle is not renamed while it is used by %s', (_, files) => {
  const folder = scratch(files);
  cli(folder, ['check', '--hints', '--fix', '--unsafe-fixes', '--select', 'bareword-handle']);
  expect(contentsOf(folder)).toEqual(files);
  runIn(folder, 'perl', ['main.pl']);
  expect(readFileSync(join(folder, 'out'), 'utf8')).toBe('x');
});

test('a handle is renamed where another file only has one of the same name', () => {
  const own = "open IN, '<', $0 or die $!;\nprint <IN>;\nclose IN;\n";
  const folder = scratch({ 'main.pl': `require './lib.pl';\n${own}`, 'lib.pl': `sub show {\n${own}}\n1;\n` });
  cli(folder, ['check', '--hints', '--fix']);
  for (const text of Object.values(contentsOf(folder))) expect(text).toContain('open my $in');
});

test("data is sought from the script's folder and the project's, and the configuration turns that off", () => {
  const files = {
    'bin/a.pl': READS('near.txt'),
    'bin/near.txt': 'a\r\n',
    'bin/b.pl': READS('top.txt'),
    'top.txt': 'a\r\n',
  };
  expect(found(scratch(files))).toEqual(['bin/a.pl crlf-data', 'bin/b.pl crlf-data']);
  expect(found(scratch({ ...files, 'perl-file-io.json': '{ "readDataFiles": false }' }))).toEqual([]);
});

test('only the start of a regular file inside the project is read', () => {
  const paths = ['../out/x.txt', 'away.txt', 'door/x.txt', 'door/X.txt', 'pipe', 'late.txt', 'inside.txt'];
  const folder = scratch({
    'out/x.txt': 'a\r\n',
    'out/common.pl': ASK,
    'in/real.txt': 'a\r\n',
    'in/late.txt': `${'a'.repeat(5000)}\r\n`,
    'in/lib.pl': asking("require './door/common.pl';"),
    ...Object.fromEntries(paths.map((path, i) => [`in/${i}.pl`, READS(path)])),
  });
  symlinkSync('../out/x.txt', join(folder, 'in/away.txt'));
  symlinkSync('../out', join(folder, 'in/door'));
  symlinkSync('real.txt', join(folder, 'in/inside.txt'));
  runIn(folder, 'mkfifo', ['in/pipe']);
  expect(found(folder, 'in')).toEqual(['in/6.pl crlf-data']);
});

test.each(['text', 'json', 'sarif', 'github'])('no content of a data file gets into %s', (format) => {
  const script = "open my $in, '<', 'd.txt' or die $!;\nwhile (<$in>) { chomp; unlink or die $! }\n";
  const folder = scratch({ 'a.pl': script, 'd.txt': '\ufeffhunter2\r\n' });
  const { stdout, stderr } = cli(folder, ['check', '--format', format]);
  expect(stdout).toContain('d.txt has Windows line ends');
  expect(stdout).toContain('d.txt starts with an invisible byte order mark');
  expect(stdout + stderr).not.toContain('hunter2');
});
