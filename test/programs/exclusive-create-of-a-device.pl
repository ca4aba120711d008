# unsafe
# A device is no plain file, and exists.
my $path = '/dev/null';
unless (-f $path) { open(my $out, '>', $path) or die "$path: $!"; }
print "done\n";
