# unsafe
# The close does nothing to a directory, and the script reads on.
mkdir 'box' or die "box: $!";
opendir(my $dh, 'box') or die "box: $!";
close($dh);
print scalar(() = readdir $dh), "\n";
