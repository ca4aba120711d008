# unsafe
# The first call comes before the open.
sub note { print NOTES @_; return }
note("early\n");
open(NOTES, '>', 'notes') or die "notes: $!";
note("late\n");
close(NOTES) or die "notes: $!";
print get('notes');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
