# unsafe
# The bare print needs the newline.
put('a', "x\ny\n");
open(my $in, '<', 'a') or die "a: $!";
while (<$in>) { next if $_ eq 'skip'; print }
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
