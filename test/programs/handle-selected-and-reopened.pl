# unsafe
# Plain prints go to the handle, also from a sub.
open(OUT, '>', 'a') or die "a: $!";
select(OUT);
say_it();
sub again { open(OUT, '>', 'b') or die "b: $!" }
again();
say_it();
close(OUT); select(STDOUT);
print get('a'), get('b');
sub say_it { print "x\n" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
