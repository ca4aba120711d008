# unsafe
# The file only adds to a list that has items already.
my @hosts = ('localhost');
open(F, 'extra-hosts');
while (<F>) { chomp; push @hosts, $_ }
print "@hosts\n";
