import type { Module } from '../row';

export const FILE_BASENAME: Module[] = [
  {
    name: 'File::Basename',
    exports: { byDefault: ['basename', 'dirname', 'fileparse'], onRequest: [] },
    offers: ['basename', 'dirname'],
    example: 'use File::Basename;\nmy ($dir, $name) = (dirname($path), basename($path));',
    rows: {
      basename: {
        parameters: ['NAME'],
        gives: 'baseName',
        summary: 'The last piece of a path.',
        trap: 'It goes by the text alone, and the last piece of `a/..` is `..`.',
      },
      dirname: {
        parameters: ['NAME'],
        gives: 'parent',
        summary: 'A path without its last piece, or `.` if it has only one.',
        trap: 'It goes by the text alone: for `a/b/` it gives `a`.',
      },
      fileparse: {
        parameters: ['NAME', 'LIST'],
        gives: 'parts',
        summary: 'Splits a path into the name, the directory and a suffix that matches one of the patterns.',
        trap: 'The name comes first, and the directory ends in a slash.',
      },
    },
  },
];
