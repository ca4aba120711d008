# safe
# The lock outlasts an exception that the caller catches.
use Fcntl ':flock';
sub work {
    open(LOCK, '>>', 'lock') or die "lock: $!";
    flock(LOCK, LOCK_EX) or die "lock: $!";
    die "stop\n" if !@ARGV;
    close(LOCK) or die "lock: $!";
}
eval { work() };
open(my $other, '>>', 'lock') or die "lock: $!";
print flock($other, LOCK_EX | LOCK_NB) ? "free\n" : "held\n";
