# unsafe
# A sub that is called later reads records too.
put('a', 'one;two;');
sub first_record { open(my $in, '<', 'a') or die "a: $!"; my $record = <$in>; return $record }
open(my $in, '<', 'a') or die "a: $!";
$/ = ';';
my $first = <$in>;
print $first, first_record(), "\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
