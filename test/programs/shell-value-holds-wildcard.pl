# unsafe
# The shell is meant to expand the value.
put($_, "x\n") for qw(a.c b.c);
sub count { my ($which) = @_; print `cat $which` }
count('*.c');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
