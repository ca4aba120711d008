# unsafe
# A file that is run while the handle is open prints to it.
put('part.pl', 'print OUT "part\n";');
open(OUT, '>', 'page') or die "page: $!";
do './part.pl';
close(OUT) or die "page: $!";
print get('page');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
