#!/usr/bin/perl
# Point at an underline to see what is wrong, and use the light bulb to fix it.
use strict;
use warnings;

print 'Which file? ';
my $name = <STDIN>;

open my $fh, '<:encoding(UTF-8)', $name;
my @lines = <$fh>;
close $fh;

open(REPORT, ">>report.txt") or die "Cannot append to report.txt: $!";
print REPORT scalar(@lines), " lines\n";
close REPORT or die "Cannot write report.txt: $!";
chmod 644, 'report.txt' or die "Cannot protect report.txt: $!";

my $dir = shift // 'old';
for my $path (glob "$dir/*") {
    if (-d $path) {
        unlink $path or warn "Cannot remove $path: $!";
    }
}

# Type open-read below, and press Tab.
