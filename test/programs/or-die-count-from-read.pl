# unsafe
# The count that read gives is tested.
open(F, '<', 'magic');
if (read(F, my $head, 4) == 4) { print "has a head\n" } else { print "too short\n" }
