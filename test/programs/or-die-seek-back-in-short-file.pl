# unsafe
# The seek fails on a file shorter than the tail, which is then read from its start.
put('a', "x\n");
open(my $in, '<', 'a') or die "a: $!";
seek($in, -1000, 2);
print <$in>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
