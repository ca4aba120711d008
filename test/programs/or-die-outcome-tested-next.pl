# unsafe
# The script asks the file system whether the call worked.
mkdir 'missing/cache';
print -d 'missing/cache' ? "cache\n" : "no cache\n";
