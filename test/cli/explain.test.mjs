import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { CLI, cli, runIn, scratch } from '../support/scratch.mjs';

const MESSAGE = 'readline() on closed filehandle $in at gone.pl line 5.';

test.each([
  ['quoted', [MESSAGE]],
  ['as words', MESSAGE.split(' ')],
  ['without its place', ['readline() on closed filehandle']],
  ['on standard input', [], MESSAGE],
  ['after a dash', ['-'], `Working...\n${MESSAGE}\n${MESSAGE}\n`],
  ['wrapped', [], 'readline() on clo\nsed filehandle $in'],
])('a message is explained %s', (_, words, input = '') => {
  const { stdout, status } = cli(scratch(), ['explain', ...words], { input });
  expect(stdout.match(/The `open` failed and nothing checked it/g)).toHaveLength(1);
  expect(stdout).toMatch(/Repair:.*or die[^]*`unchecked-open`/);
  expect([stdout.includes('In your file'), status]).toEqual([false, 0]);
});

test.each([
  ["open my $other, '<', 'x';\nopen my $in, '<', 'none';\nprint 1;\nwhile (<$in>) { }", 'a.pl:3`, `unchecked-open'],
  ["open IN, '<', 'none' || die;\nmy $line = <IN>;", 'a.pl:2`, `or-die-precedence'],
  ['my $name = <STDIN>;\nopen my $in, "<", $name\n  or die "Cannot read: $!";', '`missing-chomp'],
  ["open my $fh, '<', $0 or die $!;\nprint $fh 1;", '`wrong-direction'],
  ["open my $in, '<', 'none' or die $!;", 'No finding'],
])('what perl prints for %j is traced to its cause', (program, cause) => {
  const folder = scratch({ 'a.pl': `use warnings;\n${program}\n` });
  const { stderr } = runIn(folder, 'perl', ['a.pl'], { input: 'a.pl\n' });
  const inFile = cli(folder, ['explain'], { input: stderr }).stdout;
  expect(inFile).toContain(cause);
  expect(inFile).not.toContain('$other');
});

test('a message that is not known is called so, with no guess', () => {
  const { stdout, stderr, status } = cli(scratch(), ['explain', 'Illegal division by zero at a.pl line 1.']);
  expect([stdout, status]).toEqual(['', 2]);
  expect(stderr).toMatch(/not known.*use diagnostics/);
});

test('a message stays text', () => {
  expect(cli(scratch(), ['explain', '\x1b[2J` Is a directory']).stdout).toMatch(
    /^### `` \ufffd\[2J` Is a directory ``$/m,
  );
});

test('with a pipe that stays silent, it lists the rules', async () => {
  const child = spawn(process.execPath, [CLI, 'explain']);
  const [[output], [status]] = await Promise.all([once(child.stdout, 'data'), once(child, 'exit')]);
  expect([String(output).includes('missing-chomp'), status]).toEqual([true, 0]);
});
