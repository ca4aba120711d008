import { expect, test } from 'vitest';
import { complete } from '../../server/src/features/completion/completion';
import { inlayHints } from '../../server/src/features/inlayHints';
import { signatureHelp } from '../../server/src/features/signatureHelp';
import { applyEdits } from '../../server/src/rules/editing/edits';
import { analyse, atCursor } from '../support/core.mjs';

const FOLDERS = { '': ['data/', 'a.txt', '.hidden', 'it\'s $x".txt'], 'data/': ['in.csv'] };
const list = async (folder) =>
  (FOLDERS[folder] ?? []).map((name) => ({ name: name.replace('/', ''), isFolder: name.endsWith('/') }));
const itemsAt = (marked) => complete(...atCursor(marked), { list, snippets: true });
const labelsAt = async (marked) => (await itemsAt(marked)).map(({ label }) => label);

async function accepting(marked, label) {
  const { span, text, imports = [] } = (await itemsAt(marked)).find((item) => item.label === label);
  return applyEdits(marked.replace('‸', ''), [...imports, { ...span, text }]);
}

test.each([
  ["open my $fh, '‸'", '>>', "open my $fh, '>>'"],
  ["open(my $fh, '+‸\nprint 1;", '+<', "open(my $fh, '+<\nprint 1;"],
  ['open my $fh, ‸', "'<'", "open my $fh, '<'"],
  ["open my $fh, '<:en‸', $p;", ':encoding(UTF-8)', "open my $fh, '<:encoding(UTF-8)', $p;"],
  ["open my $fh, '<:encoding(‸', $p;", 'cp1252', "open my $fh, '<:encoding(cp1252)', $p;"],
  ["binmode STDOUT, '‸';", ':raw', "binmode STDOUT, ':raw';"],
  ['if (-‸) {\n}', '-d', 'if (-d) {\n}'],
  ['@a = grep { -‸ } @b;', '-f', '@a = grep { -f } @b;'],
  ['next unless -e $p && -s‸', '-S', 'next unless -e $p && -S'],
  ['use strict;\nflock $fh, ‸', 'LOCK_EX', 'use strict;\nuse Fcntl qw(:flock);\nflock $fh, LOCK_EX'],
  ['use Fcntl;\nsysopen F, $p, O_RDWR | O_‸;', 'O_CREAT', 'use Fcntl;\nsysopen F, $p, O_RDWR | O_CREAT;'],
  ['my $whence = SEEK_‸', 'SEEK_END', 'use Fcntl qw(:seek);\nmy $whence = SEEK_END'],
  ["open my $fh, '<', 'da‸'", 'data/', "open my $fh, '<', 'data/'"],
  ["unlink 'data/‸';", 'in.csv', "unlink 'data/in.csv';"],
  ["if (-e 'data/‸') {}", 'in.csv', "if (-e 'data/in.csv') {}"],
  ['open F, "<data/‸";', 'in.csv', 'open F, "<data/in.csv";'],
  ['open F, "< ‸";', 'data/', 'open F, "< data/";'],
  ["unlink 'i‸';", 'it\'s $x".txt', "unlink 'it\\'s $x\".txt';"],
  ['unlink "i‸";', 'it\'s $x".txt', 'unlink "it\'s \\$x\\".txt";'],
])('%s takes %s', async (marked, label, expected) => {
  expect(await accepting(marked, label)).toBe(expected);
});

const HANDLES = `open my $in, '<', $a or die; open my $out, '>', $b or die; opendir DIR, $c or die;
open my $done, '>', $d or die; close $done or die;
{ open my $inner, '+<', $e or die }
`;

test.each([
  ['print ‸', ['$out', 'STDOUT', 'STDERR']],
  ['print {$‸} 1;', ['$out', 'STDOUT', 'STDERR']],
  ['while (my $line = <$‸>) {}', ['$in', 'STDIN']],
  ['while (my $line = <‸', ['$in', 'STDIN']],
  ['readdir(‸)', ['DIR']],
  ['close $‸', ['$out', '$in']],
])('%s offers the open handles of the right kind', async (marked, expected) => {
  expect(await labelsAt(HANDLES + marked)).toEqual(expected);
});

test.each([
  "my $s = '‸';",
  'my $n = $a -‸',
  '$h{-‸',
  'my $less = $a <‸',
  "# open F, '‸",
  "print <<END;\nopen F, '‸\nEND\n",
  '=pod\n\nope‸\n\n=cut\n',
  '$door->ope‸',
  'print "a/‸";',
  'my $x = $‸',
  'sub open‸',
  'do‸',
  'pri‸',
  'unl‸',
  'file‸',
  '‸',
  'my $x = open‸',
  'if (open‸',
  'open my $fh‸',
  'open‸ my $in, "<", $path;',
  'my $unlimited; unli‸',
  "open my $out, '>', $output or die; print $ou‸",
  "open my $out, '>', $path or die; print $out‸",
  "open my $out, '>', $path or die; print $pa‸",
])('nothing at %s', async (marked) => {
  expect(await labelsAt(marked)).toEqual([]);
});

test.each([
  ['open-re‸', ['open-read']],
  ['1; opendir‸', ['dir-list', 'dir-walk']],
  ['if (1) { unli‸ }', ['file-delete']],
  ['mkdir‸', ['dir-make']],
  ['flock‸', ['lock-append', 'lock-rewrite']],
  ["open my $out, '>', $path or die; print $ou‸", ['$out']],
])('%s offers %j', async (marked, expected) => {
  expect(await labelsAt(marked)).toEqual(expected);
});

test('the first snippet for open is one checked line', async () => {
  const [{ text }] = await itemsAt('open‸');
  expect(text).toMatch(/^open my .* or die .*;$/);
});

test('a snippet puts its use line with the others, unless the file has it', async () => {
  expect(await accepting('use strict;\nsub a {\n  file-‸\n}', 'file-copy')).toMatch(
    /^use strict;\nuse File::Copy qw\(copy\);\nsub a \{\n {2}my /,
  );
  expect(await accepting('use File::Copy;\n1;\nfile-co‸', 'file-copy')).toMatch(/^use File::Copy;\n1;\nmy /);
  expect(await accepting('file-c‸', 'file-copy')).toMatch(/^use File::Copy qw\(copy\);\nmy /);
});

test.each([
  ['open ‸', 'open HANDLE, MODE, PATH', 'HANDLE'],
  ["open(my $fh, '<,', ‸)", 'open(HANDLE, MODE, PATH)', 'PATH'],
  ["open my $fh, '‸', $path;", 'open HANDLE, MODE, PATH', 'MODE'],
  ['seek $fh, tell($fh), ‸', 'seek HANDLE, POSITION, WHENCE', 'WHENCE'],
  ['seek $fh, tell(‸', 'tell(HANDLE)', 'HANDLE'],
  ['if ($x) {\n  chmod 0644, $a, $b, ‸\n}', 'chmod PERMISSIONS, PATHS', 'PATHS'],
  ['printf STDERR ‸', 'printf HANDLE FORMAT, LIST', 'FORMAT'],
  ["open my $fh, '<', $p; $fh->seek(0, ‸", 'seek(POSITION, WHENCE)', 'WHENCE'],
  ['use File::Copy; copy($a, ‸)', 'copy(FROM, TO)', 'TO'],
])('signature help at %s', (marked, label, parameter) => {
  const help = signatureHelp(...atCursor(marked));
  const { start, end } = help.parameters[help.active].span;
  expect([help.label, help.label.slice(start, end)]).toEqual([label, parameter]);
});

test.each(['close $fh; ‸', 'close($fh) ‸', 'open F, $p or ‸', 'print "a", ‸', 'helper(‸', '# open ‸'])(
  'no signature help at %s',
  (marked) => {
    expect(signatureHelp(...atCursor(marked))).toBeUndefined();
  },
);

test('inlay hints', () => {
  const text = 'chmod 0640, $p; chmod 755, $p; umask 022; flock F, 6; flock F, LOCK_EX; seek F, 0, 2; my $n = 0644;';
  const edits = inlayHints(analyse(text), { start: 0, end: text.length }).map(({ offset, label }) => {
    return { start: offset, end: offset, text: `«${label}»` };
  });
  expect(applyEdits(text, edits)).toBe(
    'chmod 0640«rw-r-----», $p; chmod 755«is 01363, -wxrw--wt», $p; umask 022«withholds ----w--w-»; ' +
      'flock F, 6«LOCK_EX | LOCK_NB»; flock F, LOCK_EX; seek F, 0, 2«SEEK_END»; my $n = 0644;',
  );
});
