# unsafe
# "for" has read everything, so the read after the loop finds nothing.
put('a', "x\ny\n");
open(my $in, '<', 'a') or die "a: $!";
for my $line (<$in>) { last }
print eof($in) ? "at the end\n" : "more\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
