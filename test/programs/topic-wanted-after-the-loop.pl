# unsafe
# The line that ends the loop is used after it.
put('a', "x\ny\n");
my @names = ('a');
for (@names) {
    open(my $in, '<', $_) or die "$_: $!";
    while (<$in>) { last if /y/ }
    print;
}
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
