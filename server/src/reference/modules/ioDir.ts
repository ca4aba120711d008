import type { Module } from '../row';

export const IO_DIR: Module[] = [
  {
    name: 'IO::Dir',
    exports: { byDefault: [], onRequest: [] },
    example: 'use IO::Dir;\nmy $dh = IO::Dir->new($dir) or die "Cannot list \'$dir\': $!";\nmy @names = $dh->read;',
    rows: {
      new: {
        parameters: ['PATH'],
        opens: { kind: 'directory' },
        class: 'IO::Dir',
        fails: 'errno',
        summary: 'Opens a directory, and returns its handle as an object.',
        trap: 'It returns `undef` on failure. `read` gives bare names, with `.` and `..` among them.',
      },
      read: { self: 'DIRHANDLE', like: 'readdir' },
      close: { self: 'DIRHANDLE', like: 'closedir' },
      rewind: { self: 'DIRHANDLE', like: 'rewinddir' },
    },
  },
  {
    name: 'DirHandle',
    inherits: 'IO::Dir',
    exports: { byDefault: [], onRequest: [] },
  },
];
