# unsafe
# The text of a missing file is empty, and its length is tested.
open(F, 'notes');
my $text = do { local $/; <F> };
close F;
print length($text) ? $text : "no notes\n";
