# unsafe
# The handle is closed through a copy.
open(my $out, '>', 'log') or die "log: $!";
my @all = ($out);
print {$out} "x\n";
close($_) for @all;
close($out);
print get('log');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
