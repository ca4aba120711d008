# unsafe
# A sub that is called afterwards uses the $_ of its caller.
put('a', "1\n2\n");
$_ = 'kept';
open(F, '<', 'a') or die "a: $!";
foreach (<F>) { print }
tell_it();
sub tell_it { print lc, "\n" }
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
