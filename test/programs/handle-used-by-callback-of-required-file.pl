# unsafe
# The code that prints comes as a reference from a required file.
put('hooks.pl', '$hook = sub { print OUT "hook\n" }; 1;');
require './hooks.pl';
open(OUT, '>', 'page') or die "page: $!";
$hook->();
close(OUT) or die "page: $!";
print get('page');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
