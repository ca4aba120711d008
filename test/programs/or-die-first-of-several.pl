# unsafe
# The loop tries one file after another until a line comes.
put('b', "found\n");
my $line;
for my $path ('a', 'b') {
    open(F, $path);
    $line = <F>;
    close F;
    last if $line;
}
print $line;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
