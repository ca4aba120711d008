# unsafe
# Closing the file to size it would end its lock.
use Fcntl ':flock';
open(my $out, '>>', 'a') or die "a: $!";
flock($out, LOCK_EX) or die "a: $!";
print {$out} "x\n";
my $size = -s 'a';
open(my $other, '>>', 'a') or die "a: $!";
print flock($other, LOCK_EX | LOCK_NB) ? "free\n" : "held\n";
