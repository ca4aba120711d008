import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, linkSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replaceFile } from '../../server/src/disk/replaceFile';
import { checkAsJson, CLI, cli, contentsOf, runIn, scratch } from '../support/scratch.mjs';

const SCRIPT = '# café\nmy $x = 1;\n\tprint "é"; open my $in, "<é.txt" or die $!;\nprint 2;\n';
const mend = (text) => text.replace('"<é.txt"', `'<', "é.txt"`);
const utf16 = (text) => Buffer.from(text, 'utf16le');
const BINARY = Buffer.from(Array.from({ length: 3000 }, (_, i) => (i * 37) % 256));

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a BOM', (text) => Buffer.from(`\uFEFF${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['Windows-1252 and other legacy bytes', (text) => Buffer.from(text.replaceAll('é', '\x81'), 'latin1')],
  ['UTF-16LE', (text) => utf16(`\uFEFF${text}`)],
  ['UTF-16BE', (text) => utf16(`\uFEFF${text}`).swap16()],
  ['UTF-16 with no BOM', utf16],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['mixed line ends', (text) => Buffer.from(text.replaceAll('1;\n', '1;\r\n'))],
  ['no final newline', (text) => Buffer.from(text.trimEnd())],
  ['wide characters', (text) => Buffer.from(text.replace('"é"', '"😀"').replace('café', '日本'))],
  ['binary data after __END__', (text) => Buffer.concat([Buffer.from(`${text}__END__\n`), BINARY])],
])('%s: the findings of the clean file, and a fix that changes no other byte', (_, save) => {
  const folder = scratch({ 'ü b/A.PL': save(SCRIPT) });
  expect(checkAsJson(folder)).toMatchObject({
    findings: [{ file: 'ü b/A.PL', rule: 'two-arg-open', line: 3, column: 13, endColumn: 34 }],
    unparsed: [],
  });
  expect(checkAsJson(folder, '--fix').status).toBe(0);
  expect(readFileSync(join(folder, 'ü b/A.PL')).equals(save(mend(SCRIPT)))).toBe(true);
});

test('a fix keeps permissions and links, and the file itself with all that hangs on it', () => {
  const folder = scratch({ 'real.pl': SCRIPT });
  const real = join(folder, 'real.pl');
  chmodSync(real, 0o2751);
  symlinkSync('real.pl', join(folder, 'link.pl'));
  const { ino } = statSync(real);
  expect(checkAsJson(folder).findings).toMatchObject([{ file: 'real.pl' }]);
  checkAsJson(folder, '--fix', 'link.pl');
  expect(readFileSync(real, 'utf8')).toBe(mend(SCRIPT));
  expect(statSync(real).mode & 0o7777).toBe(0o2751);
  expect(statSync(real).ino).toBe(ino);
  expect(lstatSync(join(folder, 'link.pl')).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder)).toEqual(['link.pl', 'real.pl']);
});

test.each([
  ['read-only', (path) => chmodSync(path, 0o444)],
  ['hard links', (path) => linkSync(path, `${path}.txt`)],
])('a file is left alone, saying why: %s', (reason, prepare) => {
  const folder = scratch({ 'a.pl': SCRIPT, 'b.pl': SCRIPT });
  prepare(join(folder, 'a.pl'));
  expect(checkAsJson(folder, '--fix')).toMatchObject({
    findings: [{ file: 'a.pl' }],
    skipped: [{ file: 'a.pl', reason: expect.stringContaining(reason) }],
    status: 2,
  });
  expect(['a.pl', 'b.pl'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([SCRIPT, mend(SCRIPT)]);
});

test.runIf(process.getuid?.() === 0)(
  'a writable file of another owner is fixed, in a folder that is not writable',
  () => {
    const folder = scratch({ 'a.pl': SCRIPT });
    chmodSync(folder, 0o755);
    chmodSync(join(folder, 'a.pl'), 0o666);
    process.seteuid(65534);
    try {
      replaceFile(join(folder, 'a.pl'), Buffer.from(SCRIPT), Buffer.from('1;'));
    } finally {
      process.seteuid(0);
    }
    expect(contentsOf(folder)).toEqual({ 'a.pl': '1;' });
    expect(statSync(join(folder, 'a.pl')).uid).toBe(0);
  },
);

test('a write that fails leaves the file as it was', () => {
  const files = { 'a.pl': SCRIPT.padEnd(1022, '#') };
  const folder = scratch(files);
  const { status, stderr } = runIn(folder, 'bash', ['-c', 'ulimit -f 1; "$0" "$1" check --fix', process.execPath, CLI]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('left a.pl unchanged')]);
  expect(readFileSync(join(folder, 'a.pl'), 'utf8')).toBe(files['a.pl']);
});

test('an interrupted run leaves each file old or fixed, and nothing else', async () => {
  const names = Array.from({ length: 400 }, (_, i) => `${i}.pl`);
  const folder = scratch(Object.fromEntries(names.map((name) => [name, SCRIPT])));
  const child = spawn(process.execPath, [CLI, 'check', '--fix', '--progress'], { cwd: folder });
  child.stderr.once('data', () => child.kill('SIGINT'));
  child.stdout.resume();
  await once(child, 'exit');
  expect(readdirSync(folder).sort()).toEqual(names.sort());
  for (const name of names) expect([SCRIPT, mend(SCRIPT)]).toContain(readFileSync(join(folder, name), 'utf8'));
});

test.each([
  ['a bad configuration', [], { 'perl-file-io.json': '{ "rule": 1 }' }, SCRIPT],
  ['a missing baseline', ['--baseline', 'none.json'], {}, SCRIPT],
  ['too much input', [], {}, '1;'.repeat(2_600_000)],
])('as a filter, --fix gives the text back in spite of %s', (_, flags, files, input) => {
  const { stdout, status } = cli(scratch(files), ['check', '-', '--fix', ...flags], { input });
  expect([stdout === input, status]).toEqual([true, 2]);
});

test('a file that changed meanwhile is left alone', () => {
  const folder = scratch({ 'a.pl': 'theirs' });
  expect(() => replaceFile(join(folder, 'a.pl'), Buffer.from('old'), Buffer.from('ours'))).toThrow('changed');
  expect(contentsOf(folder)).toEqual({ 'a.pl': 'theirs' });
});

test('a loop of links and a named pipe do no harm', () => {
  const folder = scratch({ 'a.pl': SCRIPT });
  symlinkSync('.', join(folder, 'loop'));
  symlinkSync('self.pl', join(folder, 'self.pl'));
  runIn(folder, 'mkfifo', ['pipe.pl', 'pipe']);
  expect(checkAsJson(folder)).toMatchObject({ files: 1, skipped: [], status: 1 });
  expect(checkAsJson(folder, 'pipe.pl', 'self.pl').skipped).toMatchObject([
    { reason: 'not a plain file' },
    { reason: expect.stringContaining('symbolic links') },
  ]);
});

const nested =
  (open, close = '', middle = '1') =>
  (depth) =>
    open.repeat(depth) + middle + close.repeat(depth);
const NESTINGS = [
  nested('(', ')'),
  nested('[', ']'),
  nested('if ($x) {', '}'),
  nested('while (<F>) {', '}'),
  nested('sub {', '}'),
  nested('f(', ')'),
  nested('!'),
  nested('$x = '),
  nested('$x ? 1 : '),
  nested('$x + 1 - '),
  nested('@{', '}'),
  nested('', '->f', '$x'),
  nested('', '[0]', '$x'),
  nested('$', '', 'x'),
  nested('qq(@{[', ']})'),
  nested('print '),
];

function checkWithSmallHeap(files) {
  const args = ['--max-old-space-size=1024', CLI, 'check', '--format', 'json'];
  return JSON.parse(runIn(scratch(files), process.execPath, args).stdout);
}

test('past a limit the answer is a clear refusal', () => {
  const deep = Object.fromEntries(NESTINGS.map((make, i) => [`${i}.pl`, make(50_000)]));
  const { skipped } = checkWithSmallHeap({
    ...deep,
    'big.pl': '1;'.repeat(2_500_001),
    'binary.pl': BINARY,
    'calls.pl': '<F>;'.repeat(1_200_000),
  });
  expect(skipped.map(({ reason }) => reason)).toEqual([
    ...NESTINGS.map(() => 'nested deeper than the limit of 500 levels'),
    'larger than the limit of 5 MB',
    'a binary file, not Perl source',
    'more than the limit of 300000 I/O calls',
  ]);
});

test('up to the limit of nesting, the stack holds', () => {
  const files = NESTINGS.flatMap((make, i) =>
    [80, 124, 165, 248, 495].map((depth) => [`${i}-${depth}.pl`, make(depth)]),
  );
  const { skipped } = checkWithSmallHeap(Object.fromEntries(files));
  expect(skipped.filter(({ file, reason }) => file.endsWith('-80.pl') || !reason.startsWith('nested'))).toEqual([]);
});

test('lines that end in CR alone are checked, and left as they are', () => {
  const files = { 'mac.pl': "#!perl\r\ropen my $in, 'f' or die $!;\r" };
  const folder = scratch(files);
  expect(checkAsJson(folder, '--fix').findings).toMatchObject([{ rule: 'two-arg-open', line: 3, column: 1 }]);
  expect(contentsOf(folder)).toEqual(files);
});
