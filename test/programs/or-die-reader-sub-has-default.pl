# unsafe
# The handle goes to a sub that has the default.
sub first { my ($in) = @_; my $line = <$in>; return defined $line ? $line : "default\n" }
open(my $in, '<', 'none');
print first($in);
