# unsafe
# The reader takes one line, so the command dies of SIGPIPE.
open(my $in, '-|', 'cat', '/dev/zero') or die "cat: $!";
read($in, my $byte, 1) or die "cat: $!";
close($in);
print "done\n";
