# unsafe
# The result of the close tells that the file could not be written.
sub save { open(OUT, '>', $_[0]); print OUT "x\n"; return close(OUT) }
print save('no/such/file') ? "saved\n" : "not saved\n";
