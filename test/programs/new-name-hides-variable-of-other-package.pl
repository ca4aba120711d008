# safe
# The lexical would still be in scope in the next package, where $log is a global.
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
put('a', "x\n");
open(LOG, '<', 'a') or die "a: $!";
close(LOG);
package Other;
$Other::log = 'other';
print "$log\n";
