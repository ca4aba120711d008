# unsafe
# The handle is opened on one path, and the print on the other does nothing.
if (@ARGV) { open(TRACE, '>', 'trace') or die "trace: $!" }
print TRACE "step\n";
print "done\n";
