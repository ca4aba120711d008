# unsafe
# The sub prints the line with its newline; a trimmed argument would run the lines together.
sub emit { my $line = shift; return if $line eq '-'; print $line }
open(my $in, '<', 'f') or die "f: $!";
while (my $line = <$in>) { emit($line) }
