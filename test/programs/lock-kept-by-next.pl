# unsafe
# "next" skips the close on purpose, to keep the lock.
use Fcntl ':flock';
for my $name ('lock') {
    open(LOCK, '>>', $name) or die "$name: $!";
    next if flock(LOCK, LOCK_EX | LOCK_NB);
    close(LOCK) or die "$name: $!";
}
open(my $other, '>>', 'lock') or die "lock: $!";
print flock($other, LOCK_EX | LOCK_NB) ? "free\n" : "held\n";
