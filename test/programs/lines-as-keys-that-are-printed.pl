# unsafe
# The keys are printed with their newlines; only the lookup lacks one.
my %seen;
open(my $in, '<', 'f') or die "f: $!";
while (my $line = <$in>) { $seen{$line} = 1 }
print "odd\n" if $seen{none};
print sort keys %seen;
