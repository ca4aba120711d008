# unsafe
# The script only warns of the failed open, so the lock and the close fail too.
open(my $log, '>>', 'missing/log') or warn "log: $!";
flock($log, 2);
print {$log} "entry\n";
close($log);
print "done\n";
