# safe
# The name of the handle is worked out from a value.
open(REPORT, '>', 'a') or die "a: $!";
my $handle = uc 'report';
print $handle "line\n";
close(REPORT) or die "a: $!";
print get('a');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
