# unsafe
# The caller compares the whole message.
eval { open(my $in, '<', 'missing') or die "absent\n"; 1 };
print $@ eq "absent\n" ? "defaults\n" : "failure\n";
