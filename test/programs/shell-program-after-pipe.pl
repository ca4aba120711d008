# unsafe
# The variable after the pipe is a program with its options.
sub show { my ($word, $tool) = @_; print `echo $word | $tool` }
show('x', lc 'TR X Y');
