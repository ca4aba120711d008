# unsafe
# The sub gives one name in scalar context, and two in list context.
put('a', "x\n");
sub name { return wantarray ? ('a', 'b') : 'a' }
open(my $in, '<' . name()) or die "a: $!";
print <$in>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
