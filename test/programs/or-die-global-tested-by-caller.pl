# unsafe
# The sub fills a global, and its caller tests that.
sub load { open(F, 'list'); @rows = <F>; close F }
load();
print "nothing yet\n" unless @rows;
