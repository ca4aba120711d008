# unsafe
# Both ways are tried, and one of them always fails.
mkdir 'box' or die "box: $!";
put('file', '');
for my $path (qw(box file)) { unlink $path; rmdir $path; }
print "done\n";
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
