# unsafe
# A sub of this file calls one of a required file, which prints to the handle.
put('common.pl', 'sub footer { print OUT "footer\n" } 1;');
require './common.pl';
sub finish_page { footer() }
open(OUT, '>', 'page') or die "page: $!";
finish_page();
close(OUT) or die "page: $!";
print get('page');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
