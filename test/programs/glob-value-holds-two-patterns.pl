# unsafe
# The value is split into two patterns on purpose.
put($_, '') for qw(a.c b.h);
sub list { my ($kinds) = @_; my @names = glob("*.$kinds"); print "@names\n" }
list('c *.h');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
