import { byName, type Entry } from './entry';

/** Running other programs, and the pragma that checks calls. They have a hover, and are no file functions. */
export const PROCESSES = byName<Entry>([
  {
    name: 'system',
    usage: 'system PROGRAM, ARGUMENTS',
    summary:
      'Runs a program and waits for it. It gives the status, as in `$?`: 0 for success, and -1 if it could not start.',
    example: "system('gzip', '--', $path) == 0 or die \"gzip failed with status $?\";",
    trap: 'Success is false, so `or die` is the wrong way round. One string with `;`, `|` or `*` in it goes to the shell; a list of several does not.',
    link: 'functions/system',
  },
  {
    name: 'exec',
    usage: 'exec PROGRAM, ARGUMENTS',
    summary: 'Runs a program in place of this one. It returns only if that could not start.',
    example: "exec 'less', '--', $path or die \"Cannot run less: $!\";",
    trap: 'No `END` block or destructor runs, so temporary files stay behind.',
    link: 'functions/exec',
  },
  {
    name: 'autodie',
    usage: 'use autodie',
    summary:
      'Makes `open`, `close`, `chdir`, `unlink` and their kin die with a full message when they fail, up to the end of the block or file.',
    example: "use autodie;\nopen my $in, '<', $path;",
    trap: 'It leaves out `print`, backticks, File::Copy and a `flock` with `LOCK_NB`, and covers `system` only on request.',
    link: 'autodie',
  },
]);
