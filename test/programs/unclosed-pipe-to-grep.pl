# unsafe
# The close that a fix would add sees the exit status of grep.
open(GREP, '|-', 'grep', 'zzz') or die "grep: $!";
print GREP "x\n";
print "done\n";
