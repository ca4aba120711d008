import { expect, test } from 'vitest';
import { hover } from '../../server/src/features/hover/hover';
import { FILE_TESTS } from '../../server/src/reference/fileTests';
import { FUNCTIONS } from '../../server/src/reference/functions';
import { LAYERS } from '../../server/src/reference/layers';
import { MODES } from '../../server/src/reference/modes';
import { atCursor } from '../support/core.mjs';

const hoverAt = (marked) => hover(...atCursor(marked))?.markdown;

test('all 27 file tests, and _', () => {
  for (const letter of 'rwxoRWXOezsfdlpSbctugkTBMAC') {
    expect(hoverAt(`print 1 if -‸${letter} $path;`)).toContain(FILE_TESTS.get(`-${letter}`).summary);
  }
  expect(hoverAt('-e $path and -f ‸_;')).toContain(FILE_TESTS.get('_').summary);
});

test.each([...MODES.values()])('the mode $name, in both forms of open', ({ name, summary }) => {
  expect(hoverAt(`open my $fh, '‸${name}', $path;`)).toContain(summary);
  expect(
    hoverAt({ '-|': 'open F, "ls ‸|";', '|-': 'open F, "‸| sort";' }[name] ?? `open F, "‸${name}$path";`),
  ).toContain(summary);
});

test.each([...LAYERS.values()])('the layer $name', ({ name, summary }) => {
  expect(hoverAt(`open my $fh, '<‸${name}', $path;`)).toContain(summary);
  expect(hoverAt(`binmode STDOUT, ":raw‸${name}";`)).toContain(summary);
});

test.each([...FUNCTIONS.values()].filter(({ module }) => !module))('the builtin $name', ({ name, summary }) => {
  const markdown = hoverAt(`‸${name}(${/^(print|say)/.test(name) ? 'STDOUT 1' : '$x'});`);
  expect(markdown).toContain(summary);
  expect(markdown).toContain(`https://perldoc.perl.org/functions/${name}`);
});

test.each([
  [
    "open F, '‸+>>', $p;",
    'Reads: **yes** · Writes: **yes** · Creates: **yes** · Truncates: **no** · Starts at: **the end**',
  ],
  ["open F, $add ? '‸>>' : '>', $p;", 'Adds to the end'],
  ['open F, "‸>" . $p;', 'from scratch'],
  ["my $mode = '+<'; open F, $‸mode, $p;", 'overwrites'],
  ["IO::File->new($p, '‸w');", 'from scratch'],
  ["use open ':std', ':‸encoding(cp1252)';", 'Windows: Western Europe'],
  [
    "my $p = 'a.txt';\nopen my $in, '<:crlf', $p;\n<$‸in>;",
    'line 2 for reading.\n- Path: `$p`, which is `a.txt`\n- Mode: `<`\n- Layers: `:crlf`',
  ],
  ["open LOG, '>>a.log'; print ‸LOG 1;", 'for appending.\n- Path: `a.log`'],
  ['opendir my $‸dh, $dir;', 'a directory handle'],
  ["my $‸fh = IO::File->new('a', 'r'); ", 'for reading'],
  ["open my $fh, '<', $p;\nclose $fh;\nhelper($‸fh); eof $fh", 'line 1'],
  ['chmod ‸0640, $p;', '`rw-r-----`'],
  ['chmod ‸755, $p;', '`01363`'],
  ["mkdir $p, '‸0755';", 'You may mean `0755`'],
  ['umask ‸027;', 'New files get `0640`'],
  ['flock $fh, ‸6;', 'LOCK_EX | LOCK_NB'],
  ['seek $fh, -1, ‸2;', 'SEEK_END'],
  ['sysopen F, $p, ‸65;', 'O_WRONLY | O_CREAT'],
  ['flock $fh, ‸LOCK_NB;', 'Its value is 4'],
  ['die "failed: ‸$!";', 'last system call'],
  ['use English; local $‸RS;', 'What ends a line'],
  ['‸$\\ = 1;', 'adds at the end'],
  ['‸$| = 1;', 'goes out at once'],
  ['print ‸$.;', 'line number'],
  ["‸$^I = '';", 'in place'],
  ['print ‸STDERR 1;', 'Standard error'],
  ['print while ‸<>;', 'files named in'],
  ['print while ‸<<>>;', 'literally'],
  ['@a = <‸*.c>;', 'match a pattern'],
  ['my $n = (stat $p)[‸7];', 'size in bytes'],
  ['my @s = lstat $p; print $s[‸9];', '`mtime`'],
  ['my (undef, undef, $‸m) = stat $p;', '`mode`'],
  ['my ($a, $‸b) = (stat $p)[7, 9];', '`mtime`'],
  ['-‸l $p;', 'In the shell: `-L`'],
  ['use File::Temp "tempfile"; ‸tempfile();', 'from File::Temp'],
  ['use File::Copy; ‸move $a, $b;', 'from File::Copy'],
  ['File::Path::‸make_path($d);', 'missing parents'],
  ['File::Spec->‸catfile($d, $f);', 'Joins directories'],
  ['use File::Find; ‸find(sub {}, ".");', 'Calls a sub'],
  ['use Path::Tiny; my $f = path("a")->child("b"); $f->‸slurp_utf8;', 'whole file'],
  ["open my $fh, '<', $p; $fh->‸getline;", 'next line'],
])('%s', (marked, expected) => {
  expect(hoverAt(marked)).toContain(expected);
});

test.each([
  'my %h = (‸-e => 1);',
  '$h{‸-f};',
  '$a ‸> $b;',
  "my $s = '‸>>';",
  '# ‸open -e',
  '=pod\n\n‸open\n\n=cut',
  'print "‸open -e $x";',
  '$door->‸open;',
  '$h{‸close} = { ‸open => 1 };'.replace('‸', ''),
  'sub copy {} ‸copy(1, 2);',
  '‸print "hello";',
  'my $n = ‸755;',
  '$list[‸7];',
  '‸select undef, undef, undef, 1;',
  "open F, '<', '‸>';",
])('nothing on the look-alike %s', (marked) => {
  expect(hoverAt(marked)).toBeUndefined();
});

test('a path stays text', () => {
  const markdown = hoverAt("open my $‸fh, '<', '`[x](command:a)`\n# b';");
  expect(markdown).toContain('- Path: `` `[x](command:a)` # b ``');
});

test('open lists its modes, a builtin its parameters, and stat its fields', () => {
  const onOpen = hoverAt('op‸en my $fh, $mode, $path;');
  for (const mode of ['<', '>', '>>', '+<', '+>', '+>>', '-\\|', '\\|-']) expect(onOpen).toContain(`\n| \`${mode}\``);
  expect(hoverAt('se‸ek $fh, 0, 0;')).toMatch(/- `HANDLE`: .*\n- `POSITION`: .*\n- `WHENCE`: /);
  for (const name of ['stat', 'lstat']) {
    const rows = hoverAt(`‸${name} $path;`).match(/^\| \d+.*/gm);
    expect([rows.length, rows[7]]).toEqual([13, expect.stringMatching(/7.*`size`.*bytes/)]);
  }
});

test.each([
  ["sys‸tem('ls');", /0 for success/],
  ["ex‸ec 'ls';", /in place of this one/],
  ['print `l‸s`;', /as backticks do/],
  ['print qx(l‸s);', /as backticks do/],
  ['exit $‸? >> 8;', /status of the last command/],
  ['use auto‸die qw(:all);', /die with a full message/],
  ['my $mode = 07‸75; sub make { mkdir $_[0], $mode }', /rwxrwxr-x[^]*under the usual `022`, this gives `0755`/],
  ['use constant MODE => 06‸40; chmod MODE, $path;', /rw-r-----[^]*umask does not apply/],
  ["use File::Path 'make_path'; make_path($dir, { mode => 07‸77 });", /rwxrwxrwx[^]*this gives `0755`/],
  ["use File::Path 'make_path'; my $m = 0770; make_path($dir, { chmod => $‸m });", /rwxrwx---[^]*does not apply/],
  ['my $mode = 75‸5; chmod $mode, $path;', /You may mean `0755`/],
])('%s has a hover', (marked, said) => {
  expect(hover(...atCursor(marked)).markdown).toMatch(said);
});

test.each(['my $count = 07‸55; print $count;', "use File::Path 'make_path'; make_path($dir, { verbose => ‸1 });"])(
  'a number that gives no permissions has none: %s',
  (marked) => {
    expect(hover(...atCursor(marked))).toBeUndefined();
  },
);

test.each([
  ["open my $in, '<:encoding(UTF-8)', $p; <$i‸n>;", 'It takes and gives decoded text.'],
  ["open my $in, '<', $p; <$i‸n>;", 'It has no encoding, so it takes and gives bytes.'],
  ["use open ':utf8'; open my $o, '>', $p; binmode $o; print $‸o 1;", 'It takes and gives bytes.'],
])('a handle says whether it takes text or bytes: %s', (code, sentence) => {
  expect(hover(...atCursor(code)).markdown).toContain(sentence);
});

test('a close in an eval is certain only inside it', () => {
  const start = "my $out;\neval { open $out, '>', $path or die $!; verify(); close $out;";
  expect(hoverAt(`${start} print $o‸ut 1; };`)).toContain('Closed on');
  expect(hoverAt(`${start} };\nprint $o‸ut 1;`)).toMatch(/^(?![^]*Closed on)[^]*writing/);
});
