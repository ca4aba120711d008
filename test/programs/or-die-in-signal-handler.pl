# unsafe
# The handler and the sub that it calls must run to their ends.
sub leave_work { chdir 'work'; print "left\n"; }
$SIG{USR1} = sub { leave_work(); print "handled\n" };
kill USR1 => $$;
print "done\n";
