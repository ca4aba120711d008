# unsafe
# The value brings the second ">" of the mode.
put('log', "old\n");
for my $target ('>log') {
    open(my $out, ">$target") or die "$target: $!";
    print {$out} "new\n";
    close($out) or die "$target: $!";
}
print get('log');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
