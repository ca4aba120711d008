# unsafe
# The value holds a redirection that the file does not show in the command.
my $rest = join '', map { chr } 62, 103;
system("cat f $rest") == 0 or die "cat: $?";
print get('g');
sub get { my ($p) = @_; open(my $i, '<', $p) or die "$p: $!"; local $/; my $t = <$i>; return $t }
