# unsafe
# A method of a required file makes the pipe.
put('source.pl', 'sub Source::of { "echo hello |" } 1;');
require './source.pl';
open(IN, Source->of('x')) or die "x: $!";
print <IN>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
