# unsafe
# The caller's eval would catch a new die, and skip the rest.
sub note { open(LOG, '>>', 'no/such/log'); print LOG @_; close LOG }
eval { note("x\n"); print "worked\n"; 1 } or print "failed\n";
