import type { Module } from '../row';

export const FILE_STAT: Module[] = [
  {
    name: 'File::stat',
    exports: { byDefault: ['stat', 'lstat'], onRequest: [] },
    example: 'use File::stat;\nmy $status = stat($path) or die "Cannot stat \'$path\': $!";\nprint $status->size;',
    trap: 'With this module `stat` gives one object and no list, so `(stat $path)[7]` is undefined.',
    rows: {
      'stat lstat': {
        parameters: ['FILE'],
        does: 'test',
        class: 'File::stat',
        fails: 'errno',
        summary: 'The status of a file as an object, or nothing if it cannot be had. `lstat` describes a link itself.',
      },
      'size mtime atime ctime mode nlink uid gid ino dev': {
        self: 'VALUE',
        gives: 'size',
        summary: 'The field of that name, as it was when `stat` ran.',
      },
    },
  },
];
