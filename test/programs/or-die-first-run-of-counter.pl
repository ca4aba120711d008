# unsafe
# The counter file is missing in the first run, which counts from zero.
open(COUNT, '<count');
my $count = <COUNT>;
close(COUNT);
$count++;
open(COUNT, '>count');
print COUNT $count;
close(COUNT);
print get('count'), "\n";
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
