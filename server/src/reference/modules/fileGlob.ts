import type { Module } from '../row';

export const FILE_GLOB: Module[] = [
  {
    name: 'File::Glob',
    exports: {
      byDefault: [],
      onRequest: ['bsd_glob'],
      tags: { ':bsd_glob': ['bsd_glob', 'glob'], ':glob': ['bsd_glob'] },
    },
    isLoadedByPerl: true,
    offers: ['bsd_glob'],
    example: 'use File::Glob qw(bsd_glob);\nmy @logs = bsd_glob("$dir/*.log");',
    rows: {
      bsd_glob: {
        parameters: ['PATTERN'],
        gives: 'outside',
        summary: 'The paths that match one pattern. Unlike `glob`, it takes a blank as part of a name.',
        trap: 'A `*`, `?`, `[` or `{` in the name of the directory is still a wildcard.',
      },
    },
  },
];
