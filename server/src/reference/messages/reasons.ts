// The values of `$!`. They stand inside other messages, the script's own too.
import type { Message } from './message';

const reason = (title: string, others: string[], rest: Omit<Message, 'title' | 'pattern'>): Message => ({
  title,
  pattern: new RegExp([title, ...others].join('|'), 'i'),
  ...rest,
});

export const REASONS: Message[] = [
  reason('No such file or directory', ['The system cannot find the (?:file|path) specified', 'ENOENT'], {
    meaning: 'The path, or a folder on the way to it, does not exist.',
    causes: [
      'A relative path starts from the working directory, which need not be the folder of the script.',
      'The name still has the newline or the carriage return of a read.',
      'It is a name from `readdir`, without its folder.',
      'It is misspelled, or has a `~` or a `*`, which only a shell expands.',
      'The file is to be written, and its folder is not there yet.',
    ],
    repair:
      'Print the path between quotes to see it as it is. For a file beside the script, write `use FindBin;` and `"$FindBin::Bin/name"`.',
    rules: [
      'missing-chomp',
      'readdir-path',
      'misspelled-path',
      'unexpanded-path',
      'path-after-chdir',
      'path-escape',
      'mode-in-path',
      'find-relative-path',
      'cgi-relative-path',
      'crlf-data',
      'glob-newline',
      'stale-errno',
    ],
  }),
  reason('Permission denied', ['Access is denied', 'EACCES'], {
    meaning: 'The user that the script runs as may not do this to the file, or may not enter a folder on the way.',
    causes: [
      'To make, rename or delete a file, one must be allowed to write to its folder.',
      'A web server or cron runs the script as another user.',
      'The file was made with a decimal mode, such as `644` for `0644`.',
      'On Windows, the file is open, or the path is a folder.',
    ],
    repair:
      'Look at `ls -ld` of the file and of its folders, and give that user what is needed. `0777` gives it to everyone.',
    rules: ['permission-not-octal', 'unlink-while-open', 'cgi-relative-path'],
  }),
  reason('Is a directory', ['EISDIR'], {
    meaning: 'The path names a folder, and the call works only on a file.',
    causes: [
      'The file name at the end of the path is missing or empty.',
      'A list from `readdir` or `glob` has folders in it, `.` and `..` too.',
      '`unlink` is used on a folder.',
    ],
    repair:
      'Add the name of the file, or skip folders with `next if -d $path;`. List one with `opendir`, and remove one with `rmdir`.',
    rules: ['unlink-directory', 'readdir-dots', 'handle-kind'],
  }),
  reason('Not a directory', ['ENOTDIR'], {
    meaning: 'A part of the path that has to be a folder is a file.',
    causes: ['`opendir`, `chdir` or `rmdir` was given a file.', 'A name was added to a path that ends in a file.'],
    repair: 'Test it with `-d` first. `dirname` from File::Basename gives the folder of a file.',
    rules: ['handle-kind'],
  }),
  reason('File exists', ['EEXIST'], {
    meaning: 'Something has that name already, and the call does not replace it.',
    causes: [
      '`mkdir`, `link` or `symlink` runs a second time.',
      'A `sysopen` with `O_EXCL` met a file that an earlier run left.',
    ],
    repair:
      'Use `make_path` from File::Path, which accepts a folder that is there, or test `$!{EEXIST}` after the failure.',
    rules: ['check-then-create', 'skipped-cleanup'],
  }),
  reason('Directory not empty', ['ENOTEMPTY'], {
    meaning: '`rmdir` removes only an empty folder, and `rename` replaces only such a one.',
    causes: [
      'It has hidden files, which `*` does not match.',
      'An `unlink` before it failed, and nothing checked that.',
    ],
    repair: 'Use `remove_tree` from File::Path.',
    rules: ['unchecked-call', 'readdir-path', 'unlink-directory'],
  }),
  reason('Bad file descriptor', ['Bad file number', 'EBADF'], {
    meaning: 'The handle is not open, or not in this direction.',
    causes: [
      'The `open` failed, or the handle is closed already.',
      'The script writes to a handle for reading, or the other way round.',
    ],
    repair: 'Check the `open` and its mode, and close the handle once.',
    rules: ['unchecked-open', 'use-after-close', 'wrong-direction', 'unopened-handle', 'handle-kind', 'lock-mode'],
  }),
  reason('Inappropriate ioctl for device', ['ENOTTY'], {
    meaning:
      'Most likely nothing failed. An `open` that succeeds leaves this in `$!`, which means something only right after a failure.',
    causes: [
      '`$!` is shown after a call that worked, or that does not set it.',
      '`system ... or die` dies on success, since 0 is its good result.',
    ],
    repair: 'Test the result of the call, and use `$!` only if that is false. For a command, show `$?`.',
    rules: ['stale-errno', 'system-truth', 'make-path-result'],
  }),
  reason('Too many open files', ['EMFILE'], {
    meaning: 'The process has as many handles open as it may.',
    causes: ['A handle is kept for each key of a hash, or each level of a search.'],
    repair: 'Close each file when you are done with it, and open it again with `>>` if there is more.',
    rules: ['unclosed-handle'],
  }),
  reason('No space left on device', ['Dis[kc] quota exceeded', 'File too large', 'ENOSPC'], {
    meaning: 'There is no room for the data, so the file is not whole.',
    causes: ['The disk or the quota is full, perhaps with old temporary files.', 'A loop writes without end.'],
    repair:
      'Make room. Write under another name, check the `close`, and `rename` only then, so that the old file survives.',
    rules: ['unchecked-close', 'tempfile-left-behind', 'endless-read'],
  }),
  reason('Invalid cross-device link', ['Cross-device link', 'EXDEV'], {
    meaning: '`rename` and `link` work only within one file system.',
    causes: ['The file was made in `/tmp`, which is often one of its own.'],
    repair: 'Use `move` from File::Copy, or make the file in the folder of its target.',
    rules: ['rename-across-devices'],
  }),
  reason('Broken pipe', ['EPIPE'], {
    meaning: 'The program at the other end has stopped reading.',
    causes: ['It has all that it wants, as `head` has.', 'It failed, or never started.'],
    repair: 'Check the `close` of the pipe, and look at `$?`.',
    rules: ['unchecked-close'],
  }),
  reason('Illegal seek', ['ESPIPE'], {
    meaning:
      'The handle is on a pipe or a terminal, where one cannot go back. Other calls leave this in `$!` without failing.',
    causes: [
      'The input is piped in, and the script wants to read it twice.',
      '`$!` is shown after a command or a call that worked.',
    ],
    repair: 'Keep the lines in an array, or in a temporary file. For a command, show `$?`.',
    rules: ['stale-errno', 'system-truth'],
  }),
  reason('Resource temporarily unavailable', ['EAGAIN', 'EWOULDBLOCK'], {
    meaning: 'The call would have had to wait, and was told not to.',
    causes: ['Another process has the lock that `LOCK_NB` asks for.', 'A handle that does not block has no data yet.'],
    repair: 'Try again later, or leave out `LOCK_NB` to wait.',
  }),
  reason('Operation not permitted', ['EPERM'], {
    meaning: 'Only the owner of the file, or root, may do this.',
    causes: [
      '`chmod`, `chown` or `utime` is used on a file of another user.',
      'On macOS, `unlink` is used on a folder.',
    ],
    repair: 'Run the script as the owner, or work on a copy. Remove a folder with `rmdir`.',
    rules: ['unlink-directory'],
  }),
  reason('Read-only file system', ['EROFS'], {
    meaning: 'Nobody may write on this file system, whatever the permissions say.',
    causes: ['The script writes beside itself in a container, or on a disk that is mounted for reading.'],
    repair: 'Write elsewhere, such as in a folder from File::Temp.',
  }),
  reason('File name too long', ['ENAMETOOLONG'], {
    meaning: 'One name in the path is longer than the system allows, which is mostly 255 bytes.',
    causes: ['The variable holds what is in a file, or many names, and not one path.'],
    repair: 'Print the start of the path to see what it is, and open one name at a time.',
    rules: ['global-separator', 'interpolated-lines'],
  }),
  reason('Too many levels of symbolic links', ['ELOOP'], {
    meaning: 'A link leads back to itself.',
    causes: ['A relative target was written from the working directory. It counts from the folder of the link.'],
    repair: 'Look at it with `readlink`, and make it anew with an absolute target.',
  }),
  reason('Invalid argument', ['EINVAL'], {
    meaning: 'The system rejected a value.',
    causes: [
      'On Windows, the name has a newline or one of `<>:"|?*`.',
      'The arguments of `seek` are swapped, or the operation of `flock` is a word that was not imported.',
    ],
    repair: '`chomp` the name, and import the constants from Fcntl.',
    rules: ['missing-chomp', 'seek-arguments', 'missing-import', 'path-escape', 'invalid-layer'],
  }),
  reason('Argument list too long', ['E2BIG'], {
    meaning: 'The command line is longer than the system allows.',
    causes: ['A wildcard or an array brings in thousands of names.'],
    repair: 'Do the work in Perl, as with `unlink glob ...`, or give the names in batches.',
  }),
  reason('Text file busy', ['Device or resource busy', 'being used by another process', 'EBUSY'], {
    meaning: 'The file is in use.',
    causes: [
      'The script runs, renames or removes a file that it still has open.',
      'Another program has it, or it is where a disk is mounted.',
    ],
    repair: '`close` the handle first.',
    rules: ['unlink-while-open', 'unflushed-file'],
  }),
];
