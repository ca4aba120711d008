import type { Module } from '../row';

export const IPC: Module[] = [
  {
    name: 'IPC::Run3',
    exports: { byDefault: ['run3'], onRequest: [] },
    example: 'use IPC::Run3;\nrun3([\'sort\', $path], \\undef, \\my $sorted);\ndie "sort failed: $?" if $?;',
    isFromCpan: true,
    rows: {
      run3: {
        parameters: ['COMMAND', 'VALUE', 'VALUE', 'VALUE'],
        does: 'run',
        summary:
          'Runs a command with its input, output and errors redirected. The command is one string, or a reference to a list.',
        trap: 'It returns true even if the command fails. Look at `$?`.',
      },
    },
  },
  {
    name: 'IPC::Open3',
    exports: { byDefault: ['open3'], onRequest: [] },
    takesHandleNames: true,
    example:
      "use IPC::Open3;\nmy $pid = open3(my $to, my $from, undef, 'sort');\nclose $to;\nprint <$from>;\nwaitpid $pid, 0;",
    rows: {
      open3: {
        parameters: ['WRITER', 'READER', 'READER', 'COMMAND', 'ARGUMENTS'],
        does: 'run',
        gives: 'number',
        fails: 'dies',
        summary: 'Starts a command, with handles on its input, output and errors. Returns its process id.',
        trap: 'If the third handle is false, the errors are mixed into the output. One string goes to the shell if it has shell syntax in it. Give the program and its arguments as a list.',
      },
    },
  },
  {
    name: 'IPC::Open2',
    exports: { byDefault: ['open2'], onRequest: [] },
    takesHandleNames: true,
    example:
      "use IPC::Open2;\nmy $pid = open2(my $from, my $to, 'sort');\nclose $to;\nprint <$from>;\nwaitpid $pid, 0;",
    rows: {
      open2: {
        parameters: ['READER', 'WRITER', 'COMMAND', 'ARGUMENTS'],
        does: 'run',
        gives: 'number',
        fails: 'dies',
        summary: 'Starts a command, with handles on its output and input. Returns its process id.',
        trap: 'The two handles come in the other order than for `open3`.',
      },
    },
  },
  {
    name: 'IPC::System::Simple',
    exports: { byDefault: [], onRequest: ['run', 'runx', 'capture', 'capturex', 'system', 'systemx'] },
    example: "use IPC::System::Simple qw(capturex);\nmy @lines = capturex('sort', $path);",
    isFromCpan: true,
    rows: {
      run: {
        parameters: ['COMMAND', 'ARGUMENTS'],
        does: 'run',
        gives: 'number',
        fails: 'dies',
        summary: 'Runs a command, and dies if it fails.',
        trap: 'One string goes to the shell if it has shell syntax in it. Give the program and its arguments as a list.',
      },
      'runx systemx': {
        parameters: ['ARGUMENTS'],
        does: 'run',
        gives: 'number',
        fails: 'dies',
        summary: 'Runs a program with no shell, and dies if it fails.',
      },
      capture: {
        parameters: ['COMMAND', 'ARGUMENTS'],
        does: 'run',
        gives: 'output',
        fails: 'dies',
        summary: 'The output of a command. It dies if the command fails.',
        trap: 'One string goes to the shell if it has shell syntax in it. Give the program and its arguments as a list.',
      },
      capturex: {
        parameters: ['ARGUMENTS'],
        does: 'run',
        gives: 'output',
        fails: 'dies',
        summary: 'The output of a program, with no shell. It dies if the program fails.',
        trap: 'The lines keep their newlines.',
      },
    },
  },
  {
    name: 'FileCache',
    takesHandleNames: true,
  },
];
