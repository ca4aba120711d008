# unsafe
# A field of the line gets a default.
open(F, 'state');
chomp(my $line = <F>);
my ($user, $count) = split /:/, $line;
$count = 0 if !$count;
print "$count\n";
