# unsafe
# The text is checked as it is printed, and a bad one leaves the file alone.
put('f', "a\nb\n");
sub checked { die "bad\n" if @_ < 5; @_ }
eval {
    open(my $fh, '+<', 'f') or die "f: $!";
    my @lines = grep { /./ } <$fh>;
    seek($fh, 0, 0) or die "f: $!";
    print {$fh} map { checked($_) } @lines;
};
print get('f');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
