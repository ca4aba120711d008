# unsafe
# The last field brings the newline of each printed row; a chomp at the read would take it away.
open(my $in, '<', 'f') or die "f: $!";
while (my $row = <$in>) {
    my ($head, $tail) = split /[nw]/, $row, 2;
    next if $tail eq 'x';
    print "$head|$tail";
}
