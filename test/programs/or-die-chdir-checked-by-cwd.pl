# unsafe
# The script goes on in the folder where it is.
chdir 'work';
print -d 'work' ? "outside\n" : "inside or none\n";
