# unsafe
# The sub returns the handle, and its caller tests what it reads.
sub source { open(my $in, '<', $_[0]); return $in }
my $in = source('none');
my $line = <$in>;
print defined $line ? $line : "empty\n";
