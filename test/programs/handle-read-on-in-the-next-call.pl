# unsafe
# The sub opens its file once, and reads a line at each call.
put('a', "1\n2\n");
my $started;
sub next_line { open(IN, '<', 'a') or die "a: $!" unless $started++; return scalar <IN> }
print next_line(), next_line();
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
