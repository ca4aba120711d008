# unsafe
# The sub that find calls opens the handle again.
use File::Find;
mkdir 'sub' or die "sub: $!"; put('sub/a', "found\n");
open(IN, '<', 'sub/a') or die "a: $!";
close(IN);
find(sub { open(IN, '<', $_) or die "$_: $!" if -f; 1 }, 'sub');
print <IN>;
sub put { my ($p, $t) = @_; open(my $o, '>', $p) or die "$p: $!"; print {$o} $t; close($o) or die "$p: $!" }
