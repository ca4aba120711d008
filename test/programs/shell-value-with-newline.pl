# unsafe
# The shell drops the newline at the end, and the list form would not.
put('list', "a\n");
put('a', "x\n");
open(my $list, '<', 'list') or die "list: $!";
my $name = <$list>;
open(my $cat, '-|', "cat $name") or die "cat: $!";
print <$cat>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
