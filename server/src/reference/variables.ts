import { byName, type Entry } from './entry';

/** Special variables, standard handles and the diamond operators. */
export const VARIABLES = byName<Entry>([
  {
    name: '$!',
    summary: 'Why the last system call failed: a message in a string, a number in arithmetic.',
    example: "open my $in, '<', $path or die \"Cannot read '$path': $!\";",
    trap: 'It means something only straight after a failure. Success does not clear it.',
    link: 'variables/$!',
  },
  {
    name: '$?',
    summary: 'The status of the last command: from `system`, backticks or the `close` of a pipe.',
    example: "close $pipe or die 'The command failed with status ', $? >> 8;",
    trap: 'The exit code is `$? >> 8`. The low bits hold the signal.',
    link: 'variables/$%3F',
  },
  {
    name: '$/',
    summary:
      "What ends a line on reading, and what `chomp` removes: a newline by default. `undef` reads the whole file, and `''` a paragraph.",
    example: 'my $text = do { local $/; <$in> };',
    trap: 'It holds for every handle and every module, so change it with `local`.',
    link: 'variables/$%2F',
  },
  {
    name: '$\\',
    summary: 'What `print` adds at the end of its output: nothing by default.',
    example: '{ local $\\ = "\\n"; print $name }',
    trap: 'It holds for every handle, not only the selected one, and `printf` ignores it.',
    link: 'variables/$%5C',
  },
  {
    name: '$,',
    summary: 'What `print` puts between its values: nothing by default.',
    example: '{ local $, = "\\t"; print @fields }',
    trap: 'An array inside a string is joined with `$"` instead.',
    link: 'variables/$,',
  },
  {
    name: '$|',
    summary: 'When true, each `print` to the selected handle goes out at once.',
    example: '$| = 1;',
    trap: 'It affects only the handle that is selected when you set it. For another, use `$fh->autoflush(1)`.',
    link: 'variables/$%7C',
  },
  {
    name: '$.',
    summary: 'The line number of the handle that was read last.',
    example: 'while (my $line = <$in>) { print "$.: $line" }',
    trap: 'It restarts only at `close`, so with `<>` it runs on from file to file.',
    link: 'variables/$.',
  },
  {
    name: '$^I',
    summary:
      'Turns on editing in place: what you print while reading `<>` replaces each file. The value is the ending of the backup.',
    example: "local ($^I, @ARGV) = ('.bak', $path);\nwhile (<>) { s/colour/color/g; print }",
    trap: "A line that you do not print is gone. With `''` there is no backup.",
    link: 'variables/$%5EI',
  },
  {
    name: '$ARGV',
    summary: 'The name of the file that `<>` is reading.',
    example: 'while (<>) { print "$ARGV: $_" }',
    trap: 'It is `-` for standard input, and is not `$ARGV[0]`.',
    link: 'variables/$ARGV',
  },
  {
    name: '$File::Find::name',
    summary: 'Inside `wanted`, the path of the current file, starting with the root as it was given.',
    example: 'use File::Find;\nfind(sub { print "$File::Find::name\\n" if -f }, \'lib\');',
    trap: '`find` has changed directory, so a relative one cannot be opened there. Use `$_`.',
    link: 'File::Find',
  },
  {
    name: '$File::Find::dir',
    summary: 'Inside `wanted`, the directory of the current file.',
    example: "use File::Find;\nfind(sub { $count{$File::Find::dir}++ if -f }, 'lib');",
    trap: 'It starts with the root as it was given, so it may be relative.',
    link: 'File::Find',
  },
  {
    name: '$File::Find::prune',
    summary: 'Set it inside `wanted` to keep out of the current directory.',
    example: "use File::Find;\nfind(sub { $File::Find::prune = 1 if $_ eq '.git' }, '.');",
    trap: 'It has no effect under `finddepth` or `bydepth`.',
    link: 'File::Find',
  },
  {
    name: 'STDIN',
    summary: 'Standard input: the keyboard, unless a file or a pipe is given.',
    example: "chomp(my $answer = <STDIN> // '');",
    trap: 'The line keeps its newline, and is `undef` at the end of the input.',
    link: 'perlop#I/O-Operators',
  },
  {
    name: 'STDOUT',
    summary: 'Standard output, where `print` writes unless another handle is selected.',
    example: 'print STDOUT "done\\n";',
    trap: 'It is buffered, so its text can appear after later text on `STDERR`.',
    link: 'perlop#I/O-Operators',
  },
  {
    name: 'STDERR',
    summary: 'Standard error, where `warn` and `die` write. It is not buffered.',
    example: 'print STDERR "skipped $path\\n";',
    trap: 'No comma follows it in a `print`.',
    link: 'perlop#I/O-Operators',
  },
  {
    name: 'DATA',
    summary: 'Reads the text after `__DATA__` or `__END__` in this file.',
    example: 'print while <DATA>;',
    trap: 'It is the script itself: `seek DATA, 0, 0` goes to the first line of the code.',
    link: 'perldata#Special-Literals',
  },
  {
    name: 'ARGV',
    summary: 'The handle behind `<>`, open on the current file of `@ARGV`.',
    example: 'while (<>) { print "$.: $_"; close ARGV if eof }',
    trap: 'Reading it removes the names from `@ARGV`.',
    link: 'variables/ARGV',
  },
  {
    name: '<>',
    summary: 'Reads the files named in `@ARGV` one after another, or standard input if there are none.',
    example: 'while (my $line = <>) { print $line }',
    trap: 'It opens each name as two-argument `open` does, so an argument that ends in `|` is run. `<<>>` is safe.',
    link: 'perlop#I/O-Operators',
  },
  {
    name: '<<>>',
    summary: 'Like `<>`, but takes each name in `@ARGV` literally. It needs Perl 5.22.',
    example: 'while (my $line = <<>>) { print $line }',
    trap: 'An argument of `-` is a file of that name, not standard input.',
    link: 'perlop#I/O-Operators',
  },
]);

export const STANDARD_HANDLES = new Set(['STDIN', 'STDOUT', 'STDERR', 'ARGV', 'ARGVOUT']);

/** The names that `use English` gives. */
export const ENGLISH_NAMES = new Map([
  ['ARG', '_'],
  ['OS_ERROR', '!'],
  ['ERRNO', '!'],
  ['EXTENDED_OS_ERROR', '^E'],
  ['CHILD_ERROR', '?'],
  ['EVAL_ERROR', '@'],
  ['RS', '/'],
  ['INPUT_RECORD_SEPARATOR', '/'],
  ['ORS', '\\'],
  ['OUTPUT_RECORD_SEPARATOR', '\\'],
  ['OFS', ','],
  ['OUTPUT_FIELD_SEPARATOR', ','],
  ['OUTPUT_AUTOFLUSH', '|'],
  ['NR', '.'],
  ['INPUT_LINE_NUMBER', '.'],
  ['INPLACE_EDIT', '^I'],
  ['PID', '$'],
  ['PROCESS_ID', '$'],
  ['PROGRAM_NAME', '0'],
]);

/** The keys of `%ENV` that a visitor fills, through a web server or through ssh. */
export const IS_FROM_VISITOR =
  /^(?:QUERY_STRING|PATH_INFO|REQUEST_URI|CONTENT_LENGTH|SSH_ORIGINAL_COMMAND|HTTP_(?!PROXY$)[A-Z_]+)$/;

/** The keys of `%ENV` in which a web server puts an address or a number. */
export const IS_SET_TO_WORD = /^(?:REMOTE|SERVER)_(?:ADDR|PORT)$/;
