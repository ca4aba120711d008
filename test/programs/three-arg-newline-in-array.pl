# unsafe
# The names go through an array and a sub with their newlines on.
put('list', "a\n");
put('a', "x\n");
sub show { my $name = shift; open(my $in, "<$name") or die "$name: $!"; print <$in> }
open(my $list, '<', 'list') or die "list: $!";
my @names;
push @names, $_ while <$list>;
show($_) for @names;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
