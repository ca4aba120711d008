# unsafe
# After a new chomp, the chop would take a letter.
put('a', "word\n");
open(my $in, '<', 'a') or die "a: $!";
my $line = <$in>;
exit if $line eq 'quit';
chop $line;
print "[$line]\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
