import type { Module } from '../row';

export const FILE_FIND: Module[] = [
  {
    name: 'File::Find',
    exports: { byDefault: ['find', 'finddepth'], onRequest: [] },
    offers: ['find', 'finddepth'],
    rows: {
      find: {
        parameters: ['WANTED', 'ROOTS'],
        does: 'walk',
        runsCode: true,
        summary:
          'Calls a sub for everything in and below some directories. It enters each directory, with the bare name in `$_`.',
        example: 'use File::Find;\nfind(sub { print "$File::Find::name\\n" if -f }, \'lib\');',
        trap: 'Test and open `$_`. From a relative root, `$File::Find::name` is valid only with `no_chdir => 1`.',
      },
      finddepth: {
        parameters: ['WANTED', 'ROOTS'],
        does: 'walk',
        runsCode: true,
        summary: 'Like `find`, but visits the contents of a directory before the directory itself.',
        example: "use File::Find;\nfinddepth(sub { rmdir if -d }, 'cache');",
        trap: '`$File::Find::prune` has no effect, since the contents have been visited already.',
      },
    },
  },
];
