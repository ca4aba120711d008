# unsafe
# Each line is written only if something changed.
put('f', "a\nb\n");
open(my $fh, '+<', 'f') or die "f: $!";
my @lines = <$fh>;
my $changed = grep { s/x/y/ } @lines;
seek($fh, 0, 0) or die "f: $!";
for my $line (@lines) { print {$fh} $line if $changed }
close($fh) or die "f: $!";
print get('f');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
