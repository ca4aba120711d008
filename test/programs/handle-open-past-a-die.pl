# unsafe
# The sub dies with the handle open, and its caller closes it by name.
sub work { open(OUT, '>', 'a') or die "a: $!"; print OUT "x\n"; die "stop\n" }
eval { work() };
open(OUT, '<', 'a') or die "a: $!";
print <OUT>;
close OUT;
