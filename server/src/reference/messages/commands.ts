// What Perl and the shell say of commands, and of taint mode.
import type { Message } from './message';

export const OF_COMMANDS: Message[] = [
  {
    title: 'Can\'t exec "PROGRAM"',
    pattern:
      /Can't exec\b|(?:ba)?sh: (?:(?:line )?\d+: )?.*: (?:command )?not found|: [Cc]ommand not found|is not recognized as an internal or external command|open[23]: exec of .* failed|failed to start: /,
    meaning: 'The program was not started.',
    causes: [
      'It is not installed, or not in `PATH`. That is short under cron and a web server.',
      'A value in the command still has its newline, so the rest is run as a second command.',
      'In the list form, the program and its arguments are one string.',
      'It is a script that is not executable, or whose `#!` line is wrong or ends in CRLF.',
    ],
    repair:
      'Give its whole path, with each argument apart, and check it: `system($program, @arguments) == 0 or die "$program failed: $?";`',
    rules: ['missing-chomp', 'unchecked-command', 'shell-injection', 'unexpanded-path'],
  },
  {
    title: '"COMMAND" unexpectedly returned exit value N',
    pattern: /unexpectedly returned exit value|" died to signal/,
    meaning: 'The command ran and failed, and `autodie` or IPC::System::Simple stopped the script.',
    causes: [
      'The command has printed its own reason just above.',
      'Its status is an answer, as 1 is for `grep` and `diff`.',
    ],
    repair:
      'Run the command by hand. List the statuses that are good in front: `system([0, 1], $program, @arguments)`.',
  },
  {
    title: 'Statement unlikely to be reached',
    pattern: /Statement unlikely to be reached|Maybe you meant system\(\) when you said exec\(\)/,
    meaning: '`exec` puts the command in the place of the script, so the code after it runs only if it fails.',
    causes: ['`system` was meant.'],
    repair: 'Use `system` to wait for the command and go on.',
  },
  {
    title: "Can't fork",
    pattern: /Can't fork/,
    meaning: 'The system would not start another process.',
    causes: ['A loop starts processes and never waits for them.', 'A limit on processes or memory is reached.'],
    repair: 'Close each pipe and `waitpid` for each child before you start more.',
    rules: ['unclosed-handle'],
  },
  {
    title: 'Insecure dependency in FUNCTION while running with -T switch',
    pattern: /Insecure dependency in|Use of tainted arguments in/,
    meaning: 'Taint mode stopped a value from outside the script on its way to a file or a command.',
    causes: [
      'The path or the command has a part from a request, the command line, the environment or a file.',
      'It comes from `readdir`, `glob` or `cwd`, whose results are tainted too.',
    ],
    repair:
      'Match the whole value against what it may be, and use the capture: `my ($name) = $given =~ /\\A([\\w-]+)\\z/ or die "Bad name";`. Do not capture `.*`, and do not drop `-T`.',
    rules: ['path-traversal', 'shell-injection', 'two-arg-open'],
  },
  {
    title: 'Insecure $ENV{PATH} while running with -T switch',
    pattern: /Insecure \$ENV\{|Insecure directory in/,
    meaning: 'In taint mode no command runs while the environment could choose the program.',
    causes: ['The script has not set `PATH` itself.', 'A folder in it is relative, or anyone may write to it.'],
    repair: "Start with `$ENV{PATH} = '/usr/bin:/bin'; delete @ENV{qw(IFS CDPATH ENV BASH_ENV)};`",
  },
  {
    title: '"-T" is on the #! line, it must also be used on the command line',
    pattern: /"-[Tt]" is on the #! line|Too late for "-[Tt]" option/,
    meaning: 'The script asks for taint mode, which has to be on from the start.',
    causes: ['It was started as `perl script.pl`.'],
    repair: 'Start it as `perl -T script.pl`, or as `./script.pl`.',
  },
];
