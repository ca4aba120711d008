# unsafe
# The lines are stored, and printed after the loop.
put('a', "x\n\ny\n");
open(my $in, '<', 'a') or die "a: $!";
my @kept;
while (my $line = <$in>) { last if $line eq 'end'; push @kept, $line }
print @kept;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
