# unsafe
# The default in a table of options is a dash.
my %option = (output => '-');
open(my $out, ">$option{output}") or die "output: $!";
print {$out} "report\n";
