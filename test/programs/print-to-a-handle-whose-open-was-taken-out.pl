# unsafe
# The debugging output is off on purpose; a fix that corrects the name sends it into the report.
open(OUTA, '>', 'report') or die "report: $!";
print OUTA "result\n";
print OUTB "debugging\n";
close OUTA;
open(my $in, '<', 'report') or die "report: $!";
print <$in>;
