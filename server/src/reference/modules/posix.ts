import { OPEN_FLAGS, SEEK_FLAGS } from '../constants';
import type { Module } from '../row';

const PORTABLE_FLAGS = OPEN_FLAGS.filter((name) => !/DIRECTORY|NOFOLLOW|SYNC/.test(name));

/** Not misspellings of the builtins, where POSIX is in use. */
const LOOKALIKES =
  'clock ctime vprintf fclose feof fgetc fopen fprintf fread fseek fstat ftell fwrite gets lseek'.split(' ');

export const POSIX: Module[] = [
  {
    name: 'POSIX',
    exports: { byDefault: [...PORTABLE_FLAGS, ...SEEK_FLAGS, 'getcwd', 'strftime', ...LOOKALIKES], onRequest: [] },
    example: "use POSIX qw(strftime);\nmy $log = strftime('%Y-%m-%d.log', localtime);",
    rows: {
      getcwd: { gives: 'here', summary: 'The full path of the working directory.' },
      strftime: {
        parameters: ['FORMAT', 'LIST'],
        gives: 'date',
        summary: 'A date as text, as for the name of a file.',
        trap: '`%c`, `%e` and the names of months can bring blanks into it.',
      },
      _exit: {
        parameters: ['LIST'],
        stops: 'exits',
        summary: 'Ends the process at once.',
        trap: 'What is still in a buffer is lost, and no `END` block runs.',
      },
      tmpnam: {
        does: 'pickName',
        isRemoved: true,
        summary: 'Picked a name for a temporary file.',
        example: 'use File::Temp qw(tempfile);\nmy ($out, $path) = tempfile(UNLINK => 1);',
        trap: 'It dies since Perl 5.26. File::Temp has taken its place.',
      },
    },
  },
];
