// A fix is written as the code around it is, and for the Perl that it has to run on.
import { expect, test } from 'vitest';
import { readConfig } from '../../server/src/project/configFile';
import { readPerlVersion } from '../../server/src/reference/perlVersions';
import { analyse, fixed } from '../support/core.mjs';
import { projectOf } from '../support/project.mjs';
import { perl } from '../support/scratch.mjs';

const r = String.raw;
const BAIL = 'sub bail { print "bailed: $_[0]"; exit 0 }';
const OPEN = "open(my $out, '>', 'no/x')";
const MESSAGE = `"Cannot open 'no/x' for writing: $!"`;
const fixedWith = (text, settings) => fixed(text, 'unchecked-open', analyse(text, settings));

test.each([
  ['die', `chdir '.' or die "no entry: $!";`, `or die ${MESSAGE}`],
  ['die in parentheses', `chdir('.') || die("no entry: $!");`, `|| die(${MESSAGE})`],
  ['a message with a newline', r`chdir '.' or die "no entry: $!\n";`, r`or die "Cannot open 'no/x' for writing: $!\n"`],
  ['croak', `use Carp; chdir '.' or croak("no entry: $!");`, `or croak(${MESSAGE})`],
  ['die, though croak is imported', `use Carp; chdir '.' or die "no entry: $!";`, `or die ${MESSAGE}`],
  ['its own sub', `${BAIL} chdir '.' or &bail("no entry", 2);`, `or &bail(${MESSAGE}, 2)`],
  ['its own sub in a block', `${BAIL} unless (chdir '.') { bail "no entry" }`, `or bail(${MESSAGE})`],
  ['the sub of the rest of the file', `${BAIL} sub enter { chdir '.' or bail("no entry"); 1 }`, `or bail(${MESSAGE})`],
  ['die, where a sub only logs', `sub note { print @_ } chdir '.' or note("no entry");`, `or die ${MESSAGE}`],
  ['die, where another sub returns', `sub enter { chdir '.' or return; 1 }`, `or die ${MESSAGE}`],
])('a new check fails with %s', (_, neighbour, check) => {
  const mended = fixedWith(`${neighbour}\n${OPEN};\nprint 'on';`);
  expect(mended).toContain(`${OPEN} ${check};`);
  expect(perl(mended).output).toMatch(/^(?:died|bailed): Cannot open 'no\/x' for writing: No such file/);
});

test.each([
  ['return', 'or return'],
  ['return -1', 'or return -1'],
  ['return $self->fail("no entry: $!")', `or return $self->fail(${MESSAGE})`],
  ['$self->throw("no entry: $!")', `or $self->throw(${MESSAGE})`],
])('in a sub that says "or %s", so does a new check', (handler, check) => {
  expect(fixedWith(`sub save { my $self = shift; chdir '.' or ${handler};\n${OPEN}; 1 }`)).toContain(
    `${OPEN} ${check};`,
  );
});

test('the sub that reports failures is not made to call itself', () => {
  const text = `sub record { ${OPEN}; 1 }\nsub give_up { record(); exit 0 }\nchdir '.' or give_up("no entry");`;
  const [offer] = analyse(text, { failWith: 'give_up' })
    .findings.find(({ rule }) => rule.id === 'unchecked-open')
    .offers();
  expect(offer.edits.map((edit) => edit.text).join('')).toBe(` or warn ${MESSAGE}`);
});

test('a handler that takes more than a message leaves the check to the author', () => {
  const text = `require './errors.pl'; chdir $dir or fatal('cannot_enter', $dir);\n${OPEN};`;
  const finding = analyse(text).findings.find(({ rule }) => rule.id === 'unchecked-open');
  expect(finding.prospect()).toEqual({ kind: 'manual', note: expect.stringContaining('fatal') });
});

test.each([
  ['bail', BAIL, `${OPEN} or bail(${MESSAGE});`],
  ['bail', "require './errors.pl';", `${OPEN} or bail(${MESSAGE});`],
  ['bail', 'use strict;', `${OPEN} or die ${MESSAGE};`],
  ['croak', 'use strict;', `use Carp qw(croak);\n${OPEN} or croak ${MESSAGE};`],
  ['Carp::confess', 'use strict;', `use Carp ();\n${OPEN} or Carp::confess(${MESSAGE});`],
])('"failWith": "%s" after %s', (failWith, head, expected) => {
  expect(fixedWith(`${head}\n${OPEN};`, { failWith })).toBe(`${head}\n${expected}`);
});

test.each([
  ["lc('NO') . '/x'", 'no/x'],
  ["File::Spec->catfile('no', 'x')", 'no/x'],
  ["$paths{'a b'}", 'no/y'],
  ["@ARGV ? 'x' : 'no/z'", 'no/z'],
])('the message names the file of %s', (path, name) => {
  const text = `use File::Spec; my %paths = ('a b' => 'no/y'); open(my $out, '>', ${path});`;
  expect(perl(fixedWith(text)).output).toContain(`Cannot open '${name}' for writing: No such file`);
});

test.each([
  ["unlink 'f' if -e 'f';", `unlink 'f' or die "Cannot delete 'f': $!" if -e 'f';`],
  [
    "unlink 'f'; open(F, '>', 'f') or die;",
    `unlink 'f' or $!{ENOENT} or die "Cannot delete 'f': $!"; open(F, '>', 'f') or die;`,
  ],
  ["unlink 'f';", "unlink 'f';"],
  ['mkdir $dir;', `-d $dir or mkdir $dir or die "Cannot create '$dir': $!";`],
])('a failure is let pass only where the code shows it: %s', (text, expected) => {
  expect(fixed(text, 'unchecked-call')).toBe(expected);
});

test.each([
  ['my $name = <STDIN>;\nopen F, $name or die;', "chomp(my $name = <STDIN>);\nopen F, '<', $name or die;"],
  [
    'my $name = <STDIN>;\nopen F, "<./$name" or die;\nprint $name;',
    `my $name = <STDIN>;\nchomp(my $name_chomped = $name);\nopen F, '<', "./$name_chomped" or die;\nprint $name;`,
  ],
])('a name with its newline is chomped: %s', (text, expected) => {
  expect(fixed(text, 'two-arg-open')).toBe(expected);
  expect(perl(expected, { input: 'f\n' }).output).toBe(perl(text, { input: 'f\n' }).output);
});

test.each([
  ['5.008', 8],
  ['5.010001', 10],
  ['5.01', 10],
  ['5.10', 10],
  ['v5.14', 14],
  ['5.8.9', 8],
  ['5.005_03', 5],
  ['6', undefined],
])('%s is read as a version', (text, minor) => {
  expect(readPerlVersion(text)).toBe(minor);
});

const FLUSH = "open my $out, '>', 'x' or die; print $out 1; print -s 'x'; print $out 2;";

test.each([
  ['nothing', '', {}, {}, false],
  ['its own use', 'use 5.008;', {}, {}, true],
  ['its own require', 'require 5.010;', {}, {}, true],
  ['a require that is only tried', 'eval { require 5.010 };', {}, {}, false],
  ['the configuration', '', { perlVersion: 10 }, {}, true],
  ['a configuration that knows better', 'use 5.008;', { perlVersion: 20 }, {}, false],
  ['a file that asks for more than the configuration', 'use 5.014;', { perlVersion: 8 }, {}, false],
  ['Makefile.PL', '', {}, { 'Makefile.PL': "WriteMakefile(\n  MIN_PERL_VERSION => '5.008001',\n);" }, true],
  ['Build.PL', '', {}, { 'Build.PL': "new(requires => { 'perl' => '5.10.1' });" }, true],
  ['cpanfile', '', {}, { cpanfile: "requires 'perl', '5.008005';" }, true],
  ['dist.ini', '', {}, { 'dist.ini': '[Prereqs]\nperl = 5.012' }, true],
  ['META.json', '', {}, { 'META.json': '{"prereqs":{"runtime":{"requires":{"perl":"5.008"}}}}' }, true],
  ['META.yml', '', {}, { 'META.yml': "requires:\n  Carp: 0\n  perl: '5.008'\n" }, true],
  [
    'a file that asks for more than its distribution',
    'use 5.016;',
    {},
    { cpanfile: "requires 'perl', '5.008';" },
    false,
  ],
])('the Perl to write for, by %s', async (_, head, settings, files, isOld) => {
  const text = `${head}\n${FLUSH}`;
  const document = await projectOf(files)(analyse(text, settings));
  expect(fixed(text, 'unflushed-file', document).includes('use IO::Handle;')).toBe(isOld);
});

test.each([
  ['use 5.020; print while <>;', 'magic-diamond', 'needs Perl 5.22, and this file is meant to run on 5.20'],
  ["require 5.004; open(F, '<f') or die;", 'two-arg-open', 'needs Perl 5.6, and this file is meant to run on 5.004'],
  ["require 5.004; use warnings; open(F, '<f') or die;", 'two-arg-open', undefined],
  ['my $d = shift; print `dir /b $d`;', 'shell-injection', 'Windows'],
  ['my $d = shift; open my $in, "-|", "copy $d x 2>NUL" or die;', 'shell-injection', 'Windows'],
  ['use Win32; my $d = shift; while (my $f = glob("$d/*.c")) { }', 'glob-newline', 'Windows'],
])('a fix that would not run there is withheld: %s', (text, id, note) => {
  const finding = analyse(text, { allRules: true }).findings.find(({ rule }) => rule.id === id);
  expect(finding.prospect()).toEqual(note ? { note: expect.stringContaining(note) } : { kind: 'safe' });
});

test('on Windows the listing that stands for a glob ignores case too', () => {
  const [finding] = analyse("use Win32; my @c = glob('*.c');").findings;
  expect(finding.offers()[0].edits[0].text).toContain(r`\.c\z/si`);
});

test.each([
  ['{ "perlVersion": 5.10, "failWith": "My::bail" }', { perlVersion: 10, failWith: 'My::bail' }, []],
  ['{ "perlVersion": "new" }', {}, [/version of Perl 5/]],
  ['{ "failWith": "die; system" }', {}, [/name of a sub/]],
])('the configuration %s', (text, values, problems) => {
  expect(readConfig(text)).toMatchObject({
    values,
    problems: problems.map((it) => ({ message: expect.stringMatching(it) })),
  });
});
