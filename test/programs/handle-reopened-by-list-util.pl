# unsafe
# The block that a known module runs opens the handle again.
use List::Util 'first';
put('a', "from a\n");
open(my $in, '<', 'a') or die "a: $!";
close($in);
first { open($in, '<', $_) } 'none', 'a';
print <$in>;
open(F, 'a');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
