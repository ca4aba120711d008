# safe
# A format reads the global $in, which no other line names.
${'in'} = 'inches';
put('a', "x\n");
open(IN, '<', 'a') or die "a: $!";
close(IN);
write;
format STDOUT =
@<<<<<<<
$in
.
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
