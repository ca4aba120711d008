# unsafe
# The sub leaves early, and its caller reads on.
put('a', "1\n2\n");
sub peek { my ($in) = @_; for my $line (<$in>) { return $line } }
open(my $in, '<', 'a') or die "a: $!";
print peek($in), '|', <$in>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
