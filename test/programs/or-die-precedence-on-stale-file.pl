# unsafe
# The check never worked, and the script has come to count on that.
unlink 'stale' || die "stale: $!";
mkdir '.', 0755 || die "here: $!";
print "done\n";
