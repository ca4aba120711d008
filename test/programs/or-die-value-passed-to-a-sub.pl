# unsafe
# What was read goes to a sub that has the default.
sub shown { my $text = shift; return $text || "default\n" }
open(my $in, '<', 'none');
my $line = <$in>;
print shown($line);
