# unsafe
# The sub sets $/ for the chomp of its caller.
put('a', 'one;two;');
sub records { open(my $in, '<', 'a') or die "a: $!"; $/ = ';'; my @all = <$in>; return @all }
my @records = records();
chomp @records;
print "@records\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
