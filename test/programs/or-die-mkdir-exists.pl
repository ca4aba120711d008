# unsafe
# The folder is there from an earlier run.
mkdir 'out' for 1, 2;
print "done\n";
