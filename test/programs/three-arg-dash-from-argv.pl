# unsafe
# The script puts a dash among its arguments.
put('a', "x\n");
open(STDIN, '<', 'a') or die "a: $!";
unshift @ARGV, '-' unless @ARGV;
while (my $name = shift) {
    open(my $in, "<$name") or die "$name: $!";
    print <$in>;
}
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
