# unsafe
# A sub adds to the file that is being read.
put('a', "1\n2\n");
open(ADD, '>>', 'a') or die "a: $!";
sub more { syswrite ADD, "x\n" if $n++ < 3 }
open(IN, '<', 'a') or die "a: $!";
for my $line (<IN>) { print $line; more() }
close ADD;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
