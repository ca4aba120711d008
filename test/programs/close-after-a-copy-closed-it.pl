# unsafe
# The handle is closed through a copy.
open(my $out, '>', 'log') or die "log: $!";
my $copy = $out;
print {$out} "x\n";
close($copy) unless @ARGV;
close($out);
print get('log');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
