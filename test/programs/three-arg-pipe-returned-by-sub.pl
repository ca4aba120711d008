# unsafe
# A sub decides between a name and a command.
sub source { my ($name) = @_; return $name =~ /\.gz$/ ? "zcat $name |" : "echo $name |" }
my $source = source('x');
open(my $in, $source) or die "$source: $!";
print <$in>;
