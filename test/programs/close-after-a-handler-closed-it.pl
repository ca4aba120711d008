# unsafe
# A handler closes the log, and the last close is only to be sure.
$SIG{USR1} = sub { close LOG };
open(LOG, '>', 'log') or die "log: $!";
print LOG "x\n";
kill 'USR1', $$;
close(LOG);
print get('log');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
