// What the hovers and the pages of the rules say, put to perl. Each line is true, beside `f`, `d/` and `empty/`.
import { expect, test } from 'vitest';
import { perl, skipWithoutModules } from '../support/scratch.mjs';

const PRELUDE = String.raw`use Fcntl qw(:DEFAULT :flock :seek); use File::Copy qw(copy cp move); use File::Find; use File::Spec;
use File::Path qw(make_path remove_tree); use File::Temp qw(tempfile tempdir tmpnam mktemp);
sub text { open my $h, '<:raw', $_[0] or die $!; local $/; scalar <$h> }
sub put { open my $h, '>:raw', $_[0] or die $!; print $h $_[1] } sub mode { (stat $_[0])[2] & 07777 } umask 022;`;

const CLAIMS = String.raw`
symlink 'no', 'l'; !-e 'l' && -l 'l'
system('true') == 0 && system('no-such-program') == -1 && !exec('no-such-program') && system('exit 3;') >> 8 == 3 && system('test', 'a;b') == 0
qx($^X -e 'END { print "end" } sub DESTROY { print "gone" } my \$o = bless []; exec "true"') eq ''
use autodie; open F, '<', 'f'; open G, '<', 'f'; flock F, LOCK_EX; qx(false); system 'false'; !flock(G, LOCK_EX | LOCK_NB) && !print(F 'x') && !copy('no', 'g')
mkdir 'a', 0777; make_path('b', { mode => 0777 }); make_path('c', { chmod => 0777 }); mode('a') == 0755 && mode('b') == 0755 && mode('c') == 0777
make_path('f/x', { error => \my $errors }); @$errors > 0
!eval { require POSIX; POSIX::tmpnam() }
put('g', 'g'); !link('f', 'g') && $!{EEXIST} && !symlink('f', 'g') && $!{EEXIST} && text('g') eq 'g'
!defined getpwnam('no such user') && (chown(undef, -1, 'f') ? (stat 'f')[4] == 0 : $!{EPERM})
open F, '<:utf8', 'f'; open G, '<:encoding(latin1)', 'f'; !eval { sysread F, $_, 1 } && !eval { sysread G, $_, 1 }
use IO::File; IO::File->new('a', 'w', 0600); IO::File->new('b', O_WRONLY | O_CREAT, 0600); mode('a') == 0644 && mode('b') == 0600
open F, '>>', 'f'; flock F, LOCK_EX; open G, '>&', \*F; open H, '<', 'f'; flock(G, LOCK_EX | LOCK_NB) && flock(G, LOCK_UN) && flock H, LOCK_EX | LOCK_NB
use Path::Tiny; chmod 0600, 'f'; path('f')->spew('x'); mode('f') == 0644
symlink 'f', 'l'; symlink 'd', 'm'; -f 'l' && -d 'm' && unlink 'm'
put('e', ''); -z 'e' && !-s 'e' && defined -s 'e' && !-z 'no' && !defined -s 'no' && !-w 'no'
put('e', ''); -T 'e' && -B 'e' && -B 'd' && -c '/dev/null' && !-f '/dev/null'
utime time + 100, time + 100, 'f'; -M 'f' < 0
-e 'f'; !eval { -l _; 1 } && lstat('f') && eval { -l _; 1 }
open F, '<', 'd' and !defined <F>
open F, '>>', 'f'; seek F, 0, 0; print F 'x'; close F; text('f') eq "one\ntwo\nx"
open F, '+<', 'f'; print F 'X'; close F; text('f') eq "Xne\ntwo\n"
open F, '<', 'f'; open G, '<&', \*F; open H, '<&=', \*F; sysread F, $_, 2; fileno G != fileno F && fileno H == fileno F && sysseek(G, 0, 1) == 2
open F, '-|', 'false'; !close F and $? >> 8 == 1 and $! == 0
open F, '>', '/dev/full'; print F 'x' and !close F
put('u', "\xff"); $SIG{__WARN__} = sub { $w++ }; use warnings; open F, '<:encoding(UTF-8)', 'u'; <F> eq '\xFF' && $w
put('c', "a\r\n"); open F, '<:crlf', 'c'; binmode F, ':bytes'; open G, '<:crlf:raw', 'c'; <F> eq "a\n" && <G> eq "a\r\n"
!open F, '<', \"\x{100}"
!open F, '<:via(Missing)', 'f'
open F, '<', 'f'; binmode F, ':pop'; "@{[ PerlIO::get_layers(F) ]}" eq 'unix'
sysopen F, 'f', O_WRONLY; -s 'f' == 8 && !sysopen G, 'no', O_WRONLY
sysopen F, 'f', O_RDONLY | O_TRUNC; -z 'f'
symlink 'no', 'l'; !sysopen(F, 'l', O_WRONLY | O_CREAT | O_EXCL) && sysopen(F, 'f', O_WRONLY | O_EXCL)
chmod 0644, 'f'; sysopen F, 'f', O_WRONLY | O_CREAT, 0600; sysopen G, 'g', O_WRONLY | O_CREAT; mode('f') == 0644 && mode('g') == 0644
sysopen F, 'f', O_APPEND; !syswrite F, 'x'
symlink 'd', 'l'; !sysopen(F, 'l', O_RDONLY | O_NOFOLLOW) && sysopen(F, 'l/a.txt', O_RDONLY | O_NOFOLLOW)
sysopen F, 'd', O_RDONLY | O_DIRECTORY and !readdir F and !sysopen G, 'f', O_RDONLY | O_DIRECTORY
open F, '<', 'f'; open G, '<', 'f'; flock F, LOCK_SH; flock(G, LOCK_SH | LOCK_NB) && !flock(G, LOCK_EX | LOCK_NB) && close(F) && flock(G, LOCK_EX | LOCK_NB)
sub take { open my $h, '<', 'f'; flock $h, LOCK_EX } take(); open G, '<', 'f'; flock G, LOCK_EX | LOCK_NB
open F, '<', 'f'; $_ = 'xyz'; read F, $_, 2, 3; $_ eq 'xyzon'
open F, '<', 'f'; scalar <F>; sysread(F, $_, 9) == 0
open F, '>', 'g'; print F 'a'; syswrite F, 'b'; close F; text('g') eq 'ba'
open F, '<', 'f'; !print(F 'x') && close(F) && !defined <F> && eof F && tell(F) == -1 && !defined fileno F
open F, '<', \'x'; fileno F == -1 && fileno STDIN == 0
open F, '+<', 'f'; seek F, 2, 0; truncate F, 0; print F 'x'; close F; text('f') eq "\0\0x"
open F, '<', 'f'; !seek(F, 0, 5) && sysseek(F, 2, 0) == 2
select(STDERR) eq 'main::STDOUT' and select STDOUT
$_ = "a\r\n"; chomp == 1 && $_ eq "a\r" && chop eq "\r"
opendir D, 'd'; @a = readdir D; @b = readdir D; rewinddir D; @c = readdir D; @a == 4 && !@b && @c == 4 && !close D
put("a\nb.x", ''); @a = glob '*.x'; @a == 1 && !(() = glob 'no/*')
!mkdir('d') && !mkdir('a/b') && mkdir('n') && mode('n') == 0755 && !rmdir('d') && !unlink('empty')
unlink('no', 'f') == 1 && rename('d/a.txt', 'd/b.txt') && text('d/b.txt') eq "a\n"
link 'f', 'g'; open F, '>', 'g'; -z 'f'
symlink 'a.txt', 'd/l'; text('d/l') eq "a\n" && (lstat 'd/l')[7] == 5 && !defined readlink 'f' && (() = stat 'f') == 13
chmod 755, 'f'; chmod '0755', 'd'; $m = mode('d'); chmod 0755, 'd'; mode('f') == 01363 && $m == 01363
!utime(undef, undef, 'no') && !-e 'no' && umask(22) == 022 && umask == 026
open F, '>', 'g'; { local ($\, $,) = ('!', '-'); print F 1, 2; printf F 3 } close F; text('g') eq '1-2!3'
put('p', "a\nb\n\nc"); open F, '<', 'p'; local $/ = ''; <F> eq "a\nb\n\n"
@ARGV = ('f', 'f'); 1 while <>; $. == 4 && !@ARGV
@ARGV = ('-'); put('-', 'x'); <<>> eq 'x'
{ local ($^I, @ARGV) = ('.bak', 'f'); while (<>) { print if /two/ } } text('f') eq "two\n" && -s 'f.bak' == 8
chmod 0700, 'f'; copy('f', 'g'); cp('f', 'h'); copy('f', 'd'); mode('g') == 0644 && mode('h') == 0700 && -e 'd/f'
use autodie; !copy('no', 'g') && !move('no', 'g') && move('f', 'd/a.txt')
!make_path('d') && !eval { make_path('f/x'); 1 } && remove_tree('d') == 3
$_ = qx($^X -MFile::Temp=tempfile,tempdir -e 'print +(tempfile())[1], " ", tempdir()'); 2 == grep { -e } split
$p = do { my $t = File::Temp->new; $t->filename }; $q = do { my $t = File::Temp->newdir; "$t" }; !-e $p && !-e $q
!-e scalar tmpnam() && -e((tmpnam())[1]) && !-e mktemp('aXXXXXX')
finddepth(sub { $File::Find::prune = 1; push @a, $_ }, 'd'); @a == 3 && $a[-1] eq '.'
find({ no_chdir => 1, wanted => sub { $n++ if -f $File::Find::name } }, 'd'); $n == 2
File::Spec->catfile('', 'a') eq '/a' && File::Spec->canonpath('a//./b/../') eq 'a/b/..' && (File::Spec->splitdir('/a'))[0] eq ''
File::Spec->rel2abs('../a', '/b') eq '/b/../a' && File::Spec->abs2rel('/a', '/b') eq '../a' && File::Spec->no_upwards('..', '../x') == 1
!IO::File->new('no', 'r') && IO::File->new('>g') && -e 'g'
!eval { path('') } && path('d')->child('..') eq 'd/..' && path('a.txt')->basename('.txt') eq 'a' && path('f')->lines == 2
link 'f', 'g'; path('f')->spew('x'); text('g') eq "one\ntwo\n"
path('f')->edit_lines(sub { 'x' }); text('f') eq "one\ntwo\n" && path('/dev/null')->is_file && path('d')->children == 2
!path('no')->remove && !eval { path('d')->remove; 1 } && eval { path('no')->remove_tree; 1 } && !eval { path('no/x')->touch }
$p = path('f'); $p->move('g'); $p eq 'f' && path('g')->copy('d/a.txt') eq 'd/a.txt'
`;

test.for(CLAIMS.trim().split('\n'))('%s', (claim, context) => {
  const imports = /\bpath\(/.test(claim) ? "use Path::Tiny 'path';" : '';
  skipWithoutModules(context, imports);
  const program = `${PRELUDE}${imports}\nmy $verdict = do { ${claim} };\nprint STDOUT $verdict ? 'true' : 'false';`;
  expect(perl(program).output).toBe('true');
});
