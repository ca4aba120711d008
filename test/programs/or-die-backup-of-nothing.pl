# unsafe
# There is nothing to put aside in the first run.
use File::Copy;
my $file = 'report';
rename $file, "$file.bak";
copy('settings', 'settings.old');
print "done\n";
