# unsafe
# With no log wanted, the print goes nowhere, and the script goes on.
goto WORK unless $ENV{KEEP_A_LOG};
open(LOG, '>', 'log') or die "log: $!";
WORK:
print LOG "working\n";
close(LOG);
print "done\n";
