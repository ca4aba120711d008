# unsafe
# Each call counts on the same name.
sub add { my $path = "/tmp/perl-file-io-program.$$"; open(my $out, '>>', $path) or die "$path: $!"; print {$out} 'x'; close($out) or die "$path: $!"; return $path }
add();
my $path = add();
print -s $path, "\n";
unlink $path or die "$path: $!";
