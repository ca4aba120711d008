# unsafe
# The name of the handle is put together in a string.
open(OUT1, '>', 'a') or die "a: $!";
open(OUT2, '>', 'b') or die "b: $!";
for my $n (1, 2) { print { "OUT$n" } "line $n\n" }
close(OUT1) or die "a: $!";
close(OUT2) or die "b: $!";
print get('a'), get('b');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
