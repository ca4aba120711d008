import { byName, type Entry } from './entry';

export interface Mode extends Entry {
  kind: 'file' | 'pipe' | 'duplicate';
  purpose: 'reading' | 'writing' | 'appending' | 'updating';
  reads: boolean;
  writes: boolean;
  creates: boolean;
  truncates: boolean;
  startsAt: 'start' | 'end' | undefined;
}

const TEXTS: Omit<Mode, 'link'>[] = [
  {
    name: '<',
    summary: 'Reads a file that exists.',
    example: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
    trap: 'On Unix a directory opens too, and only the read fails.',
    kind: 'file',
    purpose: 'reading',
    reads: true,
    writes: false,
    creates: false,
    truncates: false,
    startsAt: 'start',
  },
  {
    name: '>',
    summary: 'Writes a file from scratch.',
    example: "open my $out, '>', $path or die \"Cannot write '$path': $!\";",
    trap: 'The old contents are gone as soon as it opens, before any `print` or `flock`.',
    kind: 'file',
    purpose: 'writing',
    reads: false,
    writes: true,
    creates: true,
    truncates: true,
    startsAt: 'start',
  },
  {
    name: '>>',
    summary: 'Adds to the end of a file.',
    example: "open my $log, '>>', $path or die \"Cannot append to '$path': $!\";",
    trap: 'Every write goes to the end, whatever `seek` says.',
    kind: 'file',
    purpose: 'appending',
    reads: false,
    writes: true,
    creates: true,
    truncates: false,
    startsAt: 'end',
  },
  {
    name: '+<',
    summary: 'Reads and overwrites a file that exists.',
    example: "open my $fh, '+<', $path or die \"Cannot update '$path': $!\";",
    trap: 'Writing overwrites and never inserts. If the new text is shorter, `truncate` the rest.',
    kind: 'file',
    purpose: 'updating',
    reads: true,
    writes: true,
    creates: false,
    truncates: false,
    startsAt: 'start',
  },
  {
    name: '+>',
    summary: 'Empties a file, to write it and read it back.',
    example: "open my $fh, '+>', $path or die \"Cannot write '$path': $!\";",
    trap: 'There is nothing left to read at first. To update a file, use `+<`.',
    kind: 'file',
    purpose: 'writing',
    reads: true,
    writes: true,
    creates: true,
    truncates: true,
    startsAt: 'start',
  },
  {
    name: '+>>',
    summary: 'Adds to the end of a file, and can read it too.',
    example: "open my $fh, '+>>', $path or die \"Cannot append to '$path': $!\";",
    trap: 'It starts at the end, so `seek` before you read. Writes still go to the end.',
    kind: 'file',
    purpose: 'appending',
    reads: true,
    writes: true,
    creates: true,
    truncates: false,
    startsAt: 'end',
  },
  {
    name: '-|',
    summary: 'Runs a command and reads its output. With no command, it forks.',
    example: "open my $in, '-|', 'ls', '-l', $dir or die \"Cannot run ls: $!\";",
    trap: 'A command given as one string may go through the shell. Whether it succeeded shows only at `close`.',
    kind: 'pipe',
    purpose: 'reading',
    reads: true,
    writes: false,
    creates: false,
    truncates: false,
    startsAt: undefined,
  },
  {
    name: '|-',
    summary: 'Runs a command and writes to its input. With no command, it forks.',
    example: "open my $out, '|-', 'sort', '-u' or die \"Cannot run sort: $!\";",
    trap: 'A command given as one string may go through the shell. Whether it succeeded shows only at `close`.',
    kind: 'pipe',
    purpose: 'writing',
    reads: false,
    writes: true,
    creates: false,
    truncates: false,
    startsAt: undefined,
  },
];

function duplicates(mode: Omit<Mode, 'link'>): Omit<Mode, 'link'>[] {
  const source = mode.writes ? 'STDOUT' : 'STDIN';
  const shared = { ...mode, kind: 'duplicate', creates: false, truncates: false, startsAt: undefined } as const;
  const example = (name: string): string =>
    `open my $copy, '${name}', \\*${source} or die "Cannot duplicate ${source}: $!";`;
  return [
    {
      ...shared,
      name: `${mode.name}&`,
      summary: `Duplicates an open handle for ${mode.purpose}, with a new file descriptor.`,
      example: example(`${mode.name}&`),
      trap: 'The two handles share a position and any lock, but not a buffer. The lock lasts until both are closed.',
    },
    {
      ...shared,
      name: `${mode.name}&=`,
      summary: `Makes a second handle for ${mode.purpose} on the same file descriptor.`,
      example: example(`${mode.name}&=`),
      trap: 'The two handles share a position and any lock, but not a buffer.',
    },
  ];
}

export const MODES = byName<Mode>(
  [...TEXTS, ...TEXTS.filter((mode) => mode.kind === 'file').flatMap(duplicates)].map((mode) => ({
    ...mode,
    link: 'functions/open',
  })),
);

/** The modes of C, which IO::File takes and `open` does not. */
export const C_MODES = new Map([
  ['r', '<'],
  ['w', '>'],
  ['a', '>>'],
  ['r+', '+<'],
  ['w+', '+>'],
  ['a+', '+>>'],
]);
