# unsafe
# A sub empties the file while the loop still has lines to go.
put('a', ('x' x 9000 . "\n") x 3 . '');
open(my $in, '<', 'a') or die "a: $!";
for my $line (<$in>) { put('a', ''); print length($line), "\n" }
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
