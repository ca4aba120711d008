# unsafe
# The whole file has been read, so eof holds in every round.
put('a', "1\n2\n");
open(F, '<', 'a') or die "a: $!";
for my $line (<F>) { print eof() || eof ? "end $line" : $line }
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
