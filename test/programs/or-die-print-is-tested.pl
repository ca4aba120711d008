# unsafe
# The result of the print tells that the log cannot be written.
open(LOG, '>>', 'no/such/log');
print LOG "x\n" or print "no log\n";
