import type { Module } from '../row';

export const CWD: Module[] = [
  {
    name: 'Cwd',
    exports: { byDefault: ['cwd', 'getcwd'], onRequest: ['abs_path', 'realpath'] },
    offers: ['cwd', 'getcwd', 'abs_path', 'realpath'],
    example: 'use Cwd qw(getcwd abs_path);\nmy ($here, $full) = (getcwd(), abs_path($path));',
    rows: {
      'getcwd cwd': {
        gives: 'here',
        summary: 'The full path of the working directory.',
        trap: 'It may have blanks, which `glob` and a shell split at.',
      },
      'abs_path realpath': {
        parameters: ['NAME'],
        gives: 'absolute',
        summary: 'The full path, with links and `..` resolved.',
        trap: 'It gives `undef` where a directory on the way is missing.',
      },
    },
  },
];
