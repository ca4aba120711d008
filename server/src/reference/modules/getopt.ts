import type { Module } from '../row';

export const GETOPT: Module[] = [
  {
    name: 'Getopt::Long',
    exports: { byDefault: ['GetOptions'], onRequest: [] },
    example: 'use Getopt::Long;\nGetOptions(\'out=s\' => \\my $path) or die "Usage: $0 --out FILE\\n";',
    rows: {
      GetOptions: {
        parameters: ['OPTIONS'],
        gives: 'options',
        summary: 'Takes options off `@ARGV`, and puts their values in variables.',
        trap: 'A path from an option is whatever the user typed: it may be relative, or have blanks.',
      },
    },
  },
  {
    name: 'Getopt::Std',
    exports: { byDefault: ['getopt', 'getopts'], onRequest: [] },
    example: 'use Getopt::Std;\ngetopts(\'o:\', \\my %option) or die "Usage: $0 -o FILE\\n";',
    synonyms: { Getopts: 'getopts', Getopt: 'getopt' },
    rows: {
      'getopt getopts': {
        parameters: ['LIST'],
        gives: 'letters',
        byName: 'always',
        summary: 'Takes options of one letter off `@ARGV`, and puts their values in a hash or in `$opt_x`.',
        trap: 'A path from an option is whatever the user typed: it may be relative, or have blanks.',
      },
    },
  },
];
