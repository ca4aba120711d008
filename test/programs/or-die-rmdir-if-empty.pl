# unsafe
# rmdir is how the script removes a folder only if it is empty.
mkdir 'out' or die "out: $!";
put('out/a', '');
rmdir 'out';
print "done\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
