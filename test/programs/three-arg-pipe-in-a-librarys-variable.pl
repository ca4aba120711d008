# unsafe
# A required file sets the name, which is a pipe.
put('conf.pl', '$input = "echo hello |"; 1;');
require './conf.pl';
open(IN, $input) or die "$input: $!";
print <IN>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
