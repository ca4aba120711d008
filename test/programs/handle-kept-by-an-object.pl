# unsafe
# A reference to the handle outlives the block and a new open.
my $kept;
sub keep { $kept = shift }
{ open(OUT, '>', 'a') or die "a: $!"; keep(\*OUT); close(OUT) }
{ open(OUT, '>', 'b') or die "b: $!"; print {$kept} "x\n"; close(OUT) }
print get('b');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
