import type { Module } from '../row';

export const FILE_COPY: Module[] = [
  {
    name: 'File::Copy',
    exports: { byDefault: ['copy', 'move'], onRequest: ['cp', 'mv'] },
    offers: ['copy', 'move', 'cp', 'mv'],
    rows: {
      copy: {
        parameters: ['FROM', 'TO'],
        does: 'copy',
        fails: 'errno',
        summary: 'Copies a file to a path or into a directory. Returns false and sets `$!` if it cannot.',
        example: 'use File::Copy qw(copy);\ncopy($from, $to) or die "Cannot copy \'$from\': $!";',
        trap: 'It does not die on failure, even under `autodie`, and a new copy does not get the permissions of the original.',
      },
      cp: {
        parameters: ['FROM', 'TO'],
        does: 'copy',
        fails: 'errno',
        summary: 'Like `copy`, and a new copy gets the permissions of the original, less the umask.',
        example: 'use File::Copy qw(cp);\ncp($from, $to) or die "Cannot copy \'$from\': $!";',
        trap: 'It must be imported by name.',
      },
      move: {
        parameters: ['FROM', 'TO'],
        does: 'move',
        fails: 'errno',
        summary:
          'Renames a file, or copies and deletes it where a rename cannot work. Returns false and sets `$!` if it cannot.',
        example: 'use File::Copy qw(move);\nmove($from, $to) or die "Cannot move \'$from\': $!";',
        trap: 'It replaces an existing file, and does not die on failure, even under `autodie`.',
      },
      mv: {
        parameters: ['FROM', 'TO'],
        does: 'move',
        fails: 'errno',
        summary: 'Like `move`, and keeps the permissions when it has to copy.',
        example: 'use File::Copy qw(mv);\nmv($from, $to) or die "Cannot move \'$from\': $!";',
        trap: 'It must be imported by name.',
      },
    },
  },
];
