// Statements that act on each other through variables, barewords, fields and calls, to make scripts of.

export const STATEMENTS = String.raw`
$name = <STDIN>;
my $name = shift;
my ($self, $name) = @_;
chomp $name;
$name = 'data.txt';
my $kept = <STDIN>;
open LOG, '<', $name;
open LOG, '>', $path or die;
open LOG, ">$dir/log" or fail();
open my $in, '<', $kept or die;
print LOG "$name, hello\n";
print $out "x";
open $out, '<', 'in.txt' or die;
flock LOG, 2;
close LOG;
local *LOG;
while (<LOG>) { one($_) }
exit if $name eq 'quit';
mkdir $dir;
unlink $dir;
unlink $_[0];
$dir = "C:\new";
$form{$name} = $ENV{QUERY};
system "cp $form{file} $name /tmp";
push @rows, $name;
for my $row (@rows) { chdir $row }
one($name);
$name = two();
three($dir, $out);
three();
$self->two($name);
open $self->{log}, '<', $path or die;
print { $self->{log} } 1;
$self->{log} = other();
return <STDIN>;
return $name;
die;
other($name);
my $code = sub { close LOG; $name = 1 };
$SIG{INT} = \&three;
END { unlink $dir }
$/ = undef;
require 'lib.pl';
use autodie;
package Other;
our $path;
eval "\$name";
my $copy = $out;
close $copy;
my %held = (out => $out);
close $held{out};
my $object = Other->new(path => $name);
$object->one($out);
unlink $object->path;
return bless { log => $out, path => $_[1] }, shift;
use Moo;
has path => (is => 'ro', default => sub { two() });
close $self->{log};
$self->{path} = <STDIN>;
unlink $self->path;
$code->($name);
my $alias = \$name;
chomp $$alias;
system "rm $_[0]";
close $_[0];
goto DONE if $name;
DONE:
use File::Slurp;
@rows = read_file($name);
`
  .trim()
  .split('\n');

export function scriptOf(parts) {
  const [head, one, two, middle, three, tail] = parts.map((lines) => lines.map((it) => `${it}\n`).join(''));
  const start = "my $dir = 'work';\nmy $out;\n";
  return `${start}${head}sub one {\n${one}}\nsub two {\n${two}}\n${middle}sub three {\n${three}}\n${tail}`;
}
