# unsafe
# Only the first line is written again, at the same length; a truncate would lose the rest.
open(F, '+<', 'f') or die "f: $!";
my @lines = <F>;
$lines[0] =~ s/one/ONE/;
seek F, 0, 0;
print F $lines[0];
close F;
print get('f');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
