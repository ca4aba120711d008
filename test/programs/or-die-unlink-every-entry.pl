# unsafe
# "." and ".." are among the names, and cannot be unlinked.
mkdir 'box' or die "box: $!";
put('box/a', '');
opendir(my $dh, 'box') or die "box: $!";
for my $name (readdir $dh) { unlink "box/$name"; }
print -e 'box/a' ? "there\n" : "gone\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
