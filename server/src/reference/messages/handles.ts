// What Perl says when a handle is used.
import type { Message } from './message';

const CHECK_OPEN =
  'Check the `open`, so that the script stops there and says why: `open my $in, \'<\', $path or die "Cannot read $path: $!";`';
const FAILED_OPEN = ['unchecked-open', 'or-die-precedence', 'detached-or'];

export const OF_HANDLES: Message[] = [
  {
    title: 'FUNCTION() on closed filehandle NAME',
    pattern: /(?:\w+\(\)|-[a-zA-Z]) on closed filehandle/,
    meaning:
      'The handle has no file behind it, so this call did nothing. The mistake is usually earlier, at the `open`.',
    causes: [
      'The `open` failed and nothing checked it: the file is not there, or may not be used.',
      'The check is written with `||` and no parentheses, so it tests the path and not the `open`.',
      'A `close` came first, as in the first round of a loop.',
    ],
    repair: `${CHECK_OPEN} Put the \`close\` after the last use.`,
    rules: [...FAILED_OPEN, 'use-after-close', 'shadowed-handle'],
  },
  {
    title: 'FUNCTION() on unopened filehandle NAME',
    pattern: /(?:\w+\(\)|-[a-zA-Z]) on unopened\b/,
    meaning: 'No `open` has made a handle of this name, so this call did nothing.',
    causes: [
      'The name is spelled differently at the `open`. Upper and lower case count.',
      'The `open` stands in a branch that did not run, or in another package.',
      'A path stands where a handle should, or the handle is one of `opendir`.',
    ],
    repair:
      'Use one lexical handle, `my $fh`, for the `open` and for every use. Under `use strict` a slip in its name then stops the script before it runs.',
    rules: ['unopened-handle', 'handle-kind', 'wrong-diamond', 'use-after-close', ...FAILED_OPEN],
  },
  {
    title: 'FUNCTION() attempted on invalid dirhandle NAME',
    pattern: /attempted on invalid dirhandle|attempted on handle .* opened with open|^Bad symbol for dirhandle/m,
    meaning: 'The handle is not on an open directory, so the call gave nothing.',
    causes: [
      'The `opendir` failed and nothing checked it.',
      'A `closedir` came first. A sub that calls itself does that to a bareword handle, which all its calls share.',
      'The handle comes from `open`, which is for files.',
    ],
    repair:
      'Write `opendir my $dh, $folder or die "Cannot list $folder: $!";` and read all the names before you go into them.',
    rules: [...FAILED_OPEN, 'use-after-close', 'handle-kind', 'bareword-handle', 'unopened-handle'],
  },
  {
    title: 'Filehandle NAME opened only for input',
    pattern: /Filehandle (?:\S+ )?opened only for input/,
    meaning: 'The script writes to a handle that is open for reading, so the output is lost.',
    causes: [
      'The `open` has `<`, or no mode at all, which also reads.',
      'The handles for input and output are mixed up.',
    ],
    repair: 'Open the file with `>` to replace it, `>>` to add to it, or `+<` to read and change it.',
    rules: ['wrong-direction'],
  },
  {
    title: 'Filehandle NAME opened only for output',
    pattern: /Filehandle (?:\S+ )?opened only for output/,
    meaning: 'The script reads from a handle that is open for writing, and gets nothing.',
    causes: [
      'The `open` has `>` where `<` was meant. That has also emptied the file.',
      'The script wants to read back what it wrote.',
    ],
    repair: 'Open the file with `<`. To read what you wrote, close it and open it again, or use `+>` and `seek`.',
    rules: ['wrong-direction', 'clobbered-input'],
  },
  {
    title: 'Filehandle STDOUT reopened as NAME only for input',
    pattern: /Filehandle STD\w+ reopened as/,
    meaning: 'A standard handle was closed, and a later `open` got its number and so took its place.',
    causes: ['The script closes `STDIN`, `STDOUT` or `STDERR` to silence it, as old daemons do.'],
    repair: "Point it elsewhere instead of closing it: `open STDOUT, '>', '/dev/null' or die $!;`",
  },
  {
    title: 'Cannot open NAME as a dirhandle: it is already open as a filehandle',
    pattern: /Cannot open .* as a (?:dir|file)handle|Opening (?:dir|file)handle .* also as a/,
    meaning: 'One name is used for a file and for a directory at once, which stops the script since Perl 5.28.',
    causes: [
      'The same bareword stands at an `open` and at an `opendir`.',
      'A directory was closed with `close`, which leaves it open.',
    ],
    repair: 'Give each its own lexical handle, and close a directory with `closedir`.',
    rules: ['handle-kind', 'bareword-handle'],
  },
  {
    title: "Can't use an undefined value as a symbol reference",
    pattern:
      /Can't use an undefined value as (?:a symbol|filehandle) reference|Bad symbol for filehandle|Can't call method "(?:print|printf|say|close|getlines?|autoflush|binmode)" on an undefined value/,
    meaning: 'The variable that should hold a handle holds nothing.',
    causes: [
      'The `open` has its own `my` inside a block, so it filled another variable of the same name.',
      'The `open` did not run, or `IO::File->new` failed and gave `undef`.',
    ],
    repair: 'Declare the variable once, before the block, and check the call that opens it.',
    rules: ['shadowed-handle', 'unopened-handle', ...FAILED_OPEN],
  },
  {
    title: 'Can\'t use string ("TEXT") as a symbol ref',
    pattern: /Can't use string \(.*\) as a symbol ref|Not a GLOB reference|Bad filehandle:/,
    meaning: 'Something that is no handle stands where one is needed.',
    causes: [
      'The variable holds the path of the file, or the name of a bareword handle.',
      'A comma is missing in `print $text $more`, so the first value is taken for a handle.',
      'It is a reference to something else, such as a hash.',
    ],
    repair: 'Open the path first, and use the handle that `open my $fh, ...` gives. Pass a bareword as `\\*NAME`.',
    rules: ['unopened-handle', 'wrong-diamond', 'print-handle-block'],
  },
  {
    title: 'No comma allowed after filehandle',
    pattern: /No comma allowed after filehandle/,
    meaning: 'A comma follows the handle of a `print`, `printf` or `say`, so the script does not compile.',
    causes: [
      'The handle is written like a first argument.',
      'The word is a constant or a sub that is not defined yet, and so is taken for a handle.',
    ],
    repair:
      'Remove the comma: `print OUT "text";`. With a lexical handle the same comma gives no error, and prints `GLOB(0x...)`.',
    rules: ['print-comma'],
  },
  {
    title: 'Bareword filehandle "NAME" not allowed',
    pattern: /Bareword filehandle .* not allowed/,
    meaning: 'The file has turned off handles that are plain words, as `use v5.38` does.',
    causes: ['Old code was copied into a new script.'],
    repair: 'Write `my $fh` at the `open`, and `$fh` at each use.',
    rules: ['bareword-handle'],
  },
  {
    title: 'Warning: unable to close filehandle NAME properly',
    pattern: /unable to close filehandle|Unable to flush stdout/,
    meaning: 'Perl closed a handle by itself, and the last of the output could not be written. The file is not whole.',
    causes: ['The disk is full, or a quota is used up.', 'The reader of a pipe has gone.'],
    repair: 'Close what you write, and check it: `close $out or die "Cannot write $path: $!";`',
    rules: ['unchecked-close', 'unclosed-handle'],
  },
  {
    title: 'Value of <HANDLE> construct can be "0"; test with defined()',
    pattern: /Value of (?:<HANDLE> construct|glob construct|readdir\(\) operator) can be "0"/,
    meaning: 'A line or a name is tested for truth, so a last line or a file that is just `0` counts as the end.',
    causes: [
      'The read stands in an `if`, or is one part of a longer condition. Only alone in a `while` does Perl add `defined`.',
    ],
    repair: 'Write `defined(my $line = <$fh>)`.',
    rules: ['readline-truth'],
  },
  {
    title: 'Setting $/ to a reference to zero is forbidden',
    pattern: /Setting \$\/ to .*(?:forbidden|deprecated)/,
    meaning: '`$/` takes a string, `undef`, or a reference to a number above 0, and got something else.',
    causes: ['It was given a pattern, or a list of separators.', 'Old code sets it to `\\0` to read the whole file.'],
    repair: 'Write `local $/;` to read the whole file. To divide it by a pattern, `split` it then.',
    rules: ['invalid-separator'],
  },
  {
    title: 'Negative length',
    pattern: /Negative length|Offset outside string/,
    meaning: 'A `read`, `sysread` or `syswrite` got a length below 0, or an offset that lies outside its variable.',
    causes: [
      'The length is worked out from a count or a size that was not what the script expected.',
      'The offset was taken for a place in the file. It is one in the variable.',
    ],
    repair: 'Test the number first, and move in the file with `seek`.',
  },
  {
    title: "The stat preceding -l _ wasn't an lstat",
    pattern: /The stat preceding .* wasn't an lstat/,
    meaning:
      '`_` holds the answer of the last `stat` or file test. That followed links, so it cannot tell whether there was one.',
    causes: ['`-l _` follows `-e`, `-f` or `-d`.'],
    repair: 'Test the path itself, `-l $path`, or call `lstat $path` first.',
    rules: ['stat-cache'],
  },
  {
    title: 'Use of -l on filehandle',
    pattern: /Use of -l on filehandle|lstat\(\) on filehandle/,
    meaning: 'A handle is on the file that a link leads to, so it cannot tell of the link.',
    causes: ['The handle stands where the path should.'],
    repair: 'Give `-l` or `lstat` the path.',
  },
  {
    title: 'Array passed to stat will be coerced to a scalar',
    pattern: /Array passed to stat will be coerced/,
    meaning: '`stat` takes one path, so it looked for a file that is named by the number of items.',
    causes: ['`@files` or `@_` stands where one item was meant.'],
    repair: 'Write `stat $files[0]`, or loop over the array.',
    rules: ['array-as-path'],
  },
  {
    title: 'FUNCTION() on closed socket NAME',
    pattern: /\w+\(\) on closed socket/,
    meaning: 'The handle has no socket behind it.',
    causes: ['The `socket` or `accept` failed and nothing checked it.', 'A `close` came first.'],
    repair: 'Check the call that makes the socket with `or die`, and close it last.',
  },
];
