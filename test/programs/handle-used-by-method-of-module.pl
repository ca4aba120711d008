# safe
# A method prints to the handle of its caller's package.
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
BEGIN { put('Page.pm', 'package Page; sub emit { print { *{ caller() . "::OUT" } } "page\n" } 1;') }
use lib '.';
use Page ();
open(OUT, '>', 'page') or die "page: $!";
Page->emit;
close(OUT) or die "page: $!";
print get('page');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
