import type { Module } from '../row';

export const CARP: Module[] = [
  {
    name: 'Carp',
    exports: { byDefault: ['croak', 'carp', 'confess'], onRequest: ['cluck'] },
    offers: ['croak', 'carp', 'confess'],
    example: "use Carp qw(croak);\nopen my $in, '<', $path or croak \"Cannot read '$path': $!\";",
    trap: 'It adds no reason. Put `$!` in the message.',
    rows: {
      'croak confess': {
        parameters: ['LIST'],
        does: 'complain',
        stops: 'dies',
        byName: 'always',
        summary: 'Dies. `croak` names the line of the caller, and `confess` all the calls that led here.',
      },
      'carp cluck': {
        parameters: ['LIST'],
        does: 'complain',
        byName: 'always',
        summary: 'Warns. `carp` names the line of the caller, and `cluck` all the calls that led here.',
      },
    },
  },
];
