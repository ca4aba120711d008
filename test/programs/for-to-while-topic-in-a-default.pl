# unsafe
# Only a builtin's default argument uses the old $_.
put('a', "1\n2\n");
open(F, '<', 'a') or die "a: $!";
$_ = 'a';
foreach (<F>) { print }
print ucfirst(), "\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
