# unsafe
# The first round closes the handle, and the second does so again.
open(OUT, '>', 'log') or die "log: $!";
print OUT "x\n";
for my $round (1, 2) { close(OUT) }
print get('log');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
