# unsafe
# The script reads $! after the call.
chdir 'missing';
print "no folder\n" if $!{ENOENT};
