# unsafe
# Only the first line is written over.
put('f', "OPEN\nrow\n");
open(my $fh, '+<', 'f') or die "f: $!";
my @lines = <$fh>;
my @head = (shift @lines);
s/OPEN/DONE/ for @head;
seek($fh, 0, 0) or die "f: $!";
print {$fh} @head;
close($fh) or die "f: $!";
print get('f');
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
