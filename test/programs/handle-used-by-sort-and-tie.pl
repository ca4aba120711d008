# unsafe
# A tied scalar opens the log again.
sub Tied::TIESCALAR { bless [], 'Tied' }
sub Tied::STORE { open(LOG, '>', $_[1]) or die "$_[1]: $!" }
tie my $target, 'Tied';
open(LOG, '>', 'a') or die "a: $!";
close(LOG) or die "a: $!";
$target = 'b';
print LOG "x\n";
close(LOG);
print get('b');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
