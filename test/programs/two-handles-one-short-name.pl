# safe
# FILE, F and FH would all like to be $fh.
open(FILE, '>', 'a') or die "a: $!";
open(F, '>', 'b') or die "b: $!";
open(FH, '>', 'c') or die "c: $!";
print FILE "A\n";
print F "B\n";
print FH "C\n";
close(FILE) or die "a: $!";
close(F) or die "b: $!";
close(FH) or die "c: $!";
print get('a'), get('b'), get('c');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
