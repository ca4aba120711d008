# unsafe
# The error path tidies up before it reports the real failure.
sub save {
    unless (open(my $out, '>', 'missing/a')) {
        chdir 'missing';
        die "cannot save\n";
    }
    return 1;
}
eval { save() };
print $@;
