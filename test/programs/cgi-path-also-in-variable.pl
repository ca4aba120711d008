# unsafe
# The same file is named once in a string and once through a variable.
print "Content-Type: text/plain\n\n";
open(my $out, '>', 'hits.txt') or die "hits.txt: $!";
print {$out} "1\n";
close($out) or die "hits.txt: $!";
print get('hits.txt');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
