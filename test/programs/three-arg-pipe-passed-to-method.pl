# unsafe
# A caller passes a command.
sub load { my $class = shift; my ($source) = @_; open(my $in, $source) or die "$source: $!"; return <$in> }
print main->load('echo x |');
