# unsafe
# With no close between the files, $. counts on from one to the next.
put($_, "x\ny\n") for qw(a b);
for my $name (qw(a b)) {
    open(IN, '<', $name) or die "$name: $!";
    while (my $line = <IN>) { print "$.\n" }
}
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
