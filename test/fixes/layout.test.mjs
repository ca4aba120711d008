import { expect, test } from 'vitest';
import { takesCount } from '../../server/src/reference/argumentCounts';
import { BUILTIN_FUNCTIONS } from '../../server/src/reference/builtins';
import { analyse, fixed } from '../support/core.mjs';
import { compileErrors } from '../support/scratch.mjs';

test('overlapping fixes settle', () => {
  expect(fixed('open F, ">$x";')).toBe(`open my $fh, '>', $x or die "Cannot open '$x' for writing: $!";`);
});

test.each([
  [
    'keeps tabs, comments and CRLF',
    'missing-chomp',
    'while (my $l = <STDIN>) {   # each\r\n\t# name\r\n\trmdir $l;\r\n}\r\n',
    'while (my $l = <STDIN>) {   # each\r\n\t# name\r\n\tchomp $l;\r\n\trmdir $l;\r\n}\r\n',
  ],
  [
    'puts the check before a comment and a modifier',
    'unchecked-open',
    "open(F, '<', 'f') unless $done;  # why\n",
    `open(F, '<', 'f') or die "Cannot open 'f' for reading: $!" unless $done;  # why\n`,
  ],
  [
    'adds one use line, after the others',
    'magic-number',
    '#!/usr/bin/perl\nuse strict;  # always\n\nflock F, 2;\nflock F, 8;\n',
    '#!/usr/bin/perl\nuse strict;  # always\nuse Fcntl qw(:flock);\n\nflock F, LOCK_EX;\nflock F, LOCK_UN;\n',
  ],
  [
    'imports into the package that needs it',
    'magic-number',
    "use Fcntl ':flock';\npackage Log;\nflock F, 2;\n",
    "use Fcntl ':flock';\npackage Log;\nuse Fcntl qw(:flock);\nflock F, LOCK_EX;\n",
  ],
  [
    'stays apart from the next word',
    'magic-number',
    "use Fcntl ':flock';\nflock F, 2or die;\n",
    "use Fcntl ':flock';\nflock F, LOCK_EX or die;\n",
  ],
  ['mends a name in the list of a loop', 'misspelled-function', 'for (readir($dh)) { }', 'for (readdir($dh)) { }'],
  [
    'stays apart from a comparison',
    'missing-chomp',
    "print 1 if <STDIN>eq 'f';",
    "chomp(my $line = <STDIN>);\nprint 1 if $line eq 'f';",
  ],
  [
    'interpolates elements',
    'unexpanded-path',
    "my ($i, @d); unlink '$ENV{HOME}/$d[$i]/${i}';",
    'my ($i, @d); unlink "$ENV{HOME}/$d[$i]/${i}";',
  ],
  [
    'takes a name that hides no variable',
    'bareword-handle',
    "my $in = 'f';\nopen IN, '<', $in;\nprint <IN>, $in;\nclose IN;\n",
    "my $in = 'f';\nopen my $in_fh, '<', $in;\nprint <$in_fh>, $in;\nclose $in_fh;\n",
  ],
])('a fix %s', (_, rule, before, after) => {
  expect(fixed(before, rule)).toBe(after);
});

test.each([
  ['bareword-handle', "open LOG, '>', 'f'; open STDERR, '>&LOG'; close LOG;"],
  ['bareword-handle', "open LOG, '>', 'f'; eval 'print LOG 1'; close LOG;"],
  ['bareword-handle', "sub start { open LOG, '>', 'f' }\n1;"],
  ['two-arg-open', 'open F, "$mode$path";'],
  ['two-arg-open', 'open STDERR, $target;'],
  ['two-arg-open', 'my $source = $zipped ? "zcat $path |" : $path; open F, $source; print <F>;'],
  ['two-arg-open', 'sub start { open my $fh, $log or die; return $fh }'],
  ['glob-newline', 'my $count = split /\\n/, `ls logs`;'],
  ['glob-newline', 'sub names { return split /\\n/, `ls logs` }'],
  ['glob-newline', 'my ($first, $rest) = split /\\n/, `ls logs`, 2;'],
  ['unchecked-call', 'unlink @paths;'],
  ['misspelled-function', "chmop('0755', $hook);"],
  ['seek-arguments', "use Fcntl ':seek'; seek $in, SEEK_SET, index $text, 'x';"],
  ['unexpanded-path', "my $dir; unlink '${dir/x';"],
  ['unexpanded-path', "my @dir; unlink '$dir[/x';"],
  ['angle-is-glob', 'my $line = <$hé{fh}>;'],
  ['missing-import', "print copy('f', 'g')\n=time"],
  ['misspelled-function', 'closdir();'],
  ['misspelled-function', 'closdir($dh) = 1;'],
  ['misspelled-function', 'opndir($dh);'],
  ['misspelled-function', "rmdri 'a', 'b';"],
  ['misspelled-function', 'homp(<STDIN>);'],
  ['misspelled-function', "sysraed($in, 'buffer', 10);"],
  ['unchecked-open', 'open my $in, "<", $path\n=join "/", @parts;'],
  ['unchecked-open', 'print "@{[ do { open F, q(<), $path; <F> } ]}";'],
  ['unchecked-open', "s!x!open F, '<', $path; 1!e;"],
])('%s has no fix for: %s', (rule, text) => {
  const findings = analyse(text).findings.filter((it) => it.rule.id === rule);
  expect(findings.map((finding) => finding.fix())).toEqual([undefined]);
});

test.each([
  ["open my $in, '<', 'f'; print <$in>;", true],
  ["open IN, '<', 'f'; print <IN>;", false],
])('autodie is on offer for %s: %s', (text, isOffered) => {
  const finding = analyse(text).findings.find(({ rule }) => rule.id === 'unchecked-open');
  expect(finding.offers().some(({ title }) => title.includes('autodie'))).toBe(isOffered);
});

test.each([
  'if ($path) { open F, "<", $path }\n=pod\n',
  'open F, "<", $path;\n=pod\n',
  'open F, "<", $path\n__END__\n',
])('a fix stays on offer before prose: %j', (text) => expect(fixed(text, 'unchecked-open')).toContain('or die'));

test('a builtin is put in only with a count of arguments that perl takes', () => {
  const calls = BUILTIN_FUNCTIONS.flatMap(({ name }) =>
    [0, 1, 2, 3, 4, 5].flatMap((count) =>
      takesCount(name, count) ? `CORE::${name}(${Array(count).fill('$x')});` : [],
    ),
  );
  expect(calls).toEqual(expect.arrayContaining(['CORE::close();', 'CORE::open($x,$x);', 'CORE::chomp($x,$x);']));
  expect(compileErrors(calls.join('\n'))).toBe('');
});
