import { describe, expect, test } from 'vitest';
import { cli, scratch } from '../support/scratch.mjs';

function audit(files, ...paths) {
  const folder = scratch(typeof files === 'string' ? { 'a.pl': files } : files);
  const { stdout, status } = cli(folder, ['audit', '--format', 'json', ...paths]);
  return { ...JSON.parse(stdout), status };
}

const told = ({ line, action, target, to, via }) =>
  [line, action, target, to, ...via.map((it) => `<${it}>`)].filter(Boolean).join(' ');

describe('an audit lists', () => {
  test.each([
    ["unlink 'a', 'b'; rmdir 'd';", ['1 delete a', '1 delete b', '1 delete d']],
    ['for my $f (qw(a b)) { unlink $f }', ['1 delete a', '1 delete b']],
    ['unlink $_ for glob "*.tmp";', ['1 delete *.tmp', '1 list *.tmp']],
    ["my @f = ('a', 'b'); pop @f; unlink @f, $f[0];", ['1 delete {@f}', '1 delete {$f[0]}']],
    [
      "open A, '>>log'; open my $b, '+<', 'db'; open C, 'in'; open D, '>&STDOUT';",
      ['1 write log', '1 write db', '1 read in'],
    ],
    ["open my $fh, '<', \\$text; open my $out, $mode, 'f';", ['1 open f']],
    ['open P, "| mail $to"; open my $p, "-|", "ls", $dir;', ['1 run mail {$to}', '1 run ls {$dir}']],
    ["my @c = ('cp', $a, 'b');\nsystem @c;\nshift @c; exec @c;", ['2 run cp {$a} b', '3 run {@c}']],
    ['`rm -rf $d/tmp > log`;', ['1 run rm -rf {$d}/tmp > log', '1 delete {$d}/tmp <rm>', '1 write log <the shell>']],
    ["system $tool{rm}, '-rf', $d;", ['1 run {$tool{rm}} -rf {$d}', '1 delete {$d} <rm>']],
    ["system $form, '-rf', $d;", ['1 run {$form} -rf {$d}']],
    ['`sudo rm $f`;', ['1 run sudo rm {$f}', '1 delete {$f} <rm>']],
    ['`find $d/ -mtime +7 -delete`;', ['1 run find {$d}/ -mtime +7 -delete', '1 delete {$d}/** <find>']],
    ['`find a -name x`;', ['1 run find a -name x']],
    ["system 'echo', '>', 'f';", ['1 run echo > f']],
    ["rename 'a', 'b'; symlink 'old', 'new'; chmod 0600, 'c';", ['1 move a b', '1 link new old', '1 permit c']],
    ["use File::Copy; use File::Path 'rmtree'; copy('a', 'b'); rmtree('d');", ['1 read a', '1 write b', '1 delete d']],
    ["use Path::Tiny; path($d)->child('f')->remove;", ['1 delete {$d}/f']],
    ['#!/usr/bin/perl -i\nwhile (<>) { print }', ['2 read {@ARGV}', '2 write {@ARGV}']],
    [
      'sub gone { unlink "/srv/$_[0]" }\nsub outer { gone("x-$_[0]") }\nouter($id);',
      ['3 delete /srv/x-{$id} <outer> <gone>'],
    ],
    [
      'my $top = "$ENV{HOME}/t";\nsub gone { my $f = shift; unlink "$top/$f" }\ngone("a");',
      ['3 delete {$ENV{HOME}}/t/a <gone>'],
    ],
    ['sub gone { unlink $_[0] }\ngone("a");\n$hook = \\&gone;', ['1 delete {$_[0]}', '2 delete a <gone>']],
    ['sub fopen { open F, $_[0] }\nfopen(">a"); fopen("ls |");', ['2 write a <fopen>', '2 run ls <fopen>']],
    ['sub opened { my ($m, $f) = @_; open my $h, $m, $f; $h }\nopened(">", "a");', ['2 write a <opened>']],
    ['system "gzip >out$names[$i].gz";', ['1 run gzip >out{$names[$i]}.gz', '1 write out{$names[$i]}.gz <the shell>']],
    ['sub run { system @_ }\nrun("make", $goal);', ['2 run make {$goal} <run>']],
    [`sub note { system 'logger', $_[0] }\n${'note($a);\nnote("b");\n'.repeat(20)}`, ['1 run logger {$_[0]}']],
    ['print "unlink $x"; # system "rm"\n-e "a";', []],
  ])('%s', (program, expected) => {
    expect(audit(program)).toMatchObject({ unknown: [], status: 0 });
    expect(audit(program).effects.map(told).sort()).toEqual(expected.toSorted());
  });

  test.each([
    ['"/tmp/x"', ['constant']],
    ['$ARGV[0]', ['argument']],
    ['"$ENV{HOME}/$ARGV[0]"', ['constant', 'argument', 'environment']],
    ['CGI->new->param("f")', ['request']],
    ['<STDIN>', ['input']],
    ['elsewhere()', ['unknown']],
  ])('where %s comes from', (value, from) => {
    expect(audit(`use CGI; my $f = ${value}; unlink $f;`).effects[0].from).toEqual(from);
  });

  const SHOP = {
    'shop.cgi': "#!/usr/bin/perl\nuse Shop; use CGI;\nmy $cart = CGI->new->param('cart');\nShop::drop($cart);\n",
    'lib/Shop.pm': 'package Shop;\nmy $root = "/srv/shop";\nsub drop { my ($id) = @_; unlink "$root/carts/$id" }\n1;\n',
  };

  test('what a library does at the call that gives the path', () => {
    const { effects, unknown } = audit(SHOP, 'shop.cgi');
    expect(effects).toEqual([
      {
        file: 'shop.cgi',
        line: 4,
        action: 'delete',
        target: '/srv/shop/carts/{$cart}',
        from: ['constant', 'request'],
        via: ['Shop::drop'],
      },
    ]);
    expect(unknown).toEqual([{ file: 'shop.cgi', line: 2, reason: expect.stringContaining('Shop.pm') }]);
    expect(audit(SHOP).unknown).toEqual([]);
  });
});

test.each([
  ['eval $code;', /string is run/],
  ['s/(.*)/$1/ee;', /string is run/],
  ['do $file;', /was not read/],
  ['use Foo; Foo::frob("/etc/passwd");', /Foo::frob is given/],
  ['my $where = "/var/x"; $object->handle($where);', /handle is given \$where/],
  ['$path->remove;', /remove may change files/],
  ['tie my %h, "DB_File", "data.db";', /tie is given/],
  ['open F, $cmd;', /may hold a mode/],
  ['print 1;\nprint 2;\nmy = = 3;\nprint 4;', /does not parse/],
])('an audit says that it cannot follow %s', (program, reason) => {
  expect(audit(program).unknown.map((it) => it.reason)).toEqual([expect.stringMatching(reason)]);
});

test('the text puts the most dangerous first, and lines that do the same together', () => {
  const folder = scratch({ 'a.pl': "open F, 'in';\nsystem 'ls';\nunlink $ARGV[0];\nsystem 'ls';\n" });
  expect(cli(folder, ['audit']).stdout).toBe(
    'Deletes\n  - {$ARGV[0]}  a.pl:3 (from the command line)\n\nRuns\n  - ls  a.pl:2, 4\n\nReads\n  - in  a.pl:1\n\nFound 4 effects in 1 file.\n',
  );
});

test('text from the source stays text', () => {
  const input = 'unlink "\\e[2J`[a](b)\\n# ##[x]";';
  const shown = (format) => cli(scratch(), ['audit', '--format', format, '-'], { input }).stdout;
  for (const format of ['text', 'markdown', 'json']) expect(shown(format)).not.toMatch(/\p{Cc}(?<!\n)|##\[|^# ##/mu);
  expect(shown('markdown')).toMatch(/^- `` .*`\[a\]\(b\).* `` at `-:1`$/m);
});

test('a file that cannot be read is named, and the others are audited', () => {
  const { effects, unknown, status } = audit({ 'a.pl': "unlink 'a';" }, 'a.pl', 'gone.pl');
  expect([effects.length, unknown.map(({ file }) => file), status]).toEqual([1, ['gone.pl'], 2]);
});
