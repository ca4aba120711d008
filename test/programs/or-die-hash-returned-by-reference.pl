# unsafe
# The caller looks whether the settings came.
sub settings { my %found; open(F, 'rc'); while (<F>) { $found{$1} = $2 if /(\w+)=(.*)/ } return \%found }
my $rc = settings();
print $rc->{colour} || 'red', "\n";
