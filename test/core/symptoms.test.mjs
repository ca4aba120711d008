// Where a rule has no fix to prove it, perl shows the symptom that its message names.
import { expect, test } from 'vitest';
import { rulesIn, withAllRules } from '../support/core.mjs';
import { perl } from '../support/scratch.mjs';

const r = String.raw;
const IN = `open my $in, '<', 'f' or die;`;

test.each([
  ['exhausted-handle', r`${IN} my ($first) = <$in>; print 'more' while <$in>; print '.';`, '.'],
  ['exhausted-handle', r`${IN} for my $n (1, 2) { print $n while <$in> }`, '11'],
  ['exhausted-handle', r`open my $log, '+>>', 'f' or die; print scalar(() = <$log>);`, '0'],
  ['exhausted-handle', r`opendir my $d, 'd' or die; my @a = readdir $d; my @b = readdir $d; print @a . @b;`, '40'],
  ['use-after-close', r`open my $o, '>', 'g' or die; for (1 .. 3) { print $o $_; close $o } system 'cat g';`, '1'],
  ['use-after-close', r`open F, 'f' or die; while (<F>) { print; open F, '>g' or die; close F }`, 'one\n'],
  ['use-after-close', r`open F, '>g' or die; select F; close F; print 'x' or die "lost\n";`, 'died: lost\n'],
  ['unopened-handle', r`my $p = './f'; print while <$p>; print '.';`, '.'],
  ['unexpanded-path', r`use File::Copy; print copy('d/*.txt', 'empty') ? 'copied' : 'failed';`, 'failed'],
  ['readdir-path', r`my $p = 'd'; opendir my $d, $p or die; print scalar grep { -f "$p$_" } readdir $d;`, '0'],
  [
    'bareword-handle',
    r`sub walk { open F, 'f' or die; while (<F>) { print; walk() if !$n++ } } walk();`,
    'one\none\ntwo\n',
  ],
  ['wide-character', r`use warnings FATAL => 'all'; print "\x{263A}";`, /^died: Wide character/],
  ['reopened-in-loop', r`for my $n (1 .. 3) { open my $o, '>', 'g' or die; print $o $n } system 'cat g';`, '3'],
  ['mode-in-path', r`open my $o, '>', '>g' or die; print -e '>g' ? 'odd' : 'plain';`, 'odd'],
  ['mode-in-path', r`open my $o, '>', '-' or die; print $o 'x'; print -e './-' ? 'file' : 'stream';`, 'file'],
  ['path-after-chdir', r`chdir 'd' or die; print -e 'd/a.txt' ? 'found' : 'lost';`, 'lost'],
  ['wrong-diamond', r`sub s1 { local @ARGV = 'd/a.txt'; scalar <> } @ARGV = 'f'; while (<>) { print s1() }`, 'two\n'],
  ['invalid-separator', r`${IN} $/ = /\n/; print scalar(() = <$in>);`, '1'],
  ['invalid-separator', r`$/ = qr/\n/;`, /^died: Setting \$\/ to a REGEXP/],
  ['endless-read', r`${IN} alarm 1; $SIG{ALRM} = sub { print 'stuck'; exit }; $l = <$in> until $l =~ /END/;`, 'stuck'],
  ['doubled-newline', r`${IN} while (<$in>) { print "$_\n" }`, 'one\n\ntwo\n\n'],
  ['unopened-handle', r`my $p = 'f'; open F, $p or die; close $p; print fileno(F) ? 'open' : 'closed';`, 'open'],
  ['invalid-mode', r`use IO::File; IO::File->new('f', 'rb') or die;`, /^died: IO::Handle: bad open mode/],
  ['invalid-layer', r`open my $h, '<:utf8', 'f' or die; sysread $h, my $b, 1;`, /^died: sysread\(\) isn't allowed/],
  ['global-separator', r`use IO::File; ${IN} STDIN->input_record_separator(undef); print scalar(() = <$in>);`, '1'],
  ['wrong-direction', r`open STDOUT, '<', 'f' or die; print 'x' or die "lost\n";`, 'died: lost\n'],
  ['missing-chomp', r`${IN} my $w = <$in>; system "echo $w echo b";`, 'one\nb\n'],
  ['missing-chomp', r`${IN} my $w = <$in>; my %h = (one => 1); print $h{$w} // 'none';`, 'none'],
  ['missing-chomp', r`${IN} my $w = <$in>; print 'one two' =~ /$w two/ ? 'y' : 'n';`, 'n'],
  [
    'path-traversal',
    r`BEGIN { %ENV = split ' ', 'PATH_INFO ....//f' } (my $n = $ENV{PATH_INFO}) =~ s{\.\./}{}g; open my $in, '<', "d/$n" or die; print scalar <$in>;`,
    'one\n',
  ],
  [
    'wide-character',
    r`use Digest::MD5 'md5_hex'; use Encode; md5_hex(decode('UTF-8', "\xe2\x82\xac" . $$));`,
    /^died: Wide character/,
  ],
  [
    'double-encoding',
    r`use JSON::PP; open my $o, '>:utf8', 'g' or die; print $o encode_json(["\xe9"]); close $o; system 'cat g';`,
    '["Ã©"]',
  ],
  [
    'double-encoding',
    r`use JSON::PP; open my $in, '<:utf8', \qq{["\xc3\xa9x"]} or die; decode_json(scalar <$in>);`,
    /^died: malformed UTF-8/,
  ],
  ['unchecked-command', r`my $s = system 'kill -9 $$; true'; $s >>= 8; print $s;`, '0'],
  [
    'unrestored-chdir',
    r`sub in { chdir 'd' or die; return if -e 'a.txt'; chdir '..' } in(); print -e 'f' ? 'home' : 'lost';`,
    'lost',
  ],
  [
    'unrestored-chdir',
    r`use File::Temp; $SIG{__WARN__} = sub { print @_ }; { my $t = File::Temp->newdir(DIR => '.'); chdir $t or die }`,
    /^cannot remove path when cwd/,
  ],
  ['stale-errno', r`unless (mkdir 'f/x') { -d 'no' or die "$!\n" }`, 'died: No such file or directory\n'],
  ['unchecked-stat', r`use File::stat; print stat('no')->size;`, /^died: Can't call method "size"/],
  [
    'lock-mode',
    r`open my $a, '>>', 'g' or die; open my $b, '>>', 'g' or die; flock $a, 5 or die; print $a 1; print 'both' if flock $b, 5;`,
    'both',
  ],
  ['unchecked-open', r`$SIG{__WARN__} = sub { }; open my $in, '<', 'no' or warn; print 'true' if $in;`, 'true'],
  ['lost-line', r`${IN} while (1) { my $l = <$in>; last if eof $in; print $l }`, 'one\n'],
  ['tempfile-lifetime', r`use File::Temp; $ENV{D} = File::Temp->newdir; print -d $ENV{D} ? 'there' : 'gone';`, 'gone'],
  [
    'find-relative-path',
    r`use File::Find; find({ no_chdir => 1, wanted => sub { print 'hit' if $_ eq 'a.txt' } }, 'd'); print '.';`,
    '.',
  ],
])('%s: %s', (rule, program, output) => {
  expect(rulesIn(withAllRules(program))).toContain(rule);
  expect(perl(program).output).toEqual(typeof output === 'string' ? output : expect.stringMatching(output));
});
