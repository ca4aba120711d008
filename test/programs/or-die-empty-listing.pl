# unsafe
# A missing folder lists nothing, which the script expects.
opendir(DIR, 'plugins');
my @names = grep { /\.pl$/ } readdir(DIR);
closedir(DIR);
print "no plugins\n" if $#names < 0;
