# unsafe
# A line that does not match has a default, and so has no line at all.
open(my $in, '<', 'VERSION');
my $line = <$in>;
my $version = $line =~ /(\d+)/ ? $1 : 0;
print "version $version\n";
