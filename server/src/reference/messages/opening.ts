// What Perl says of an `open`, of its layers, and of the files that it opens by itself.
import type { Message } from './message';

export const OF_OPENING: Message[] = [
  {
    title: 'Unsuccessful FUNCTION on filename containing newline',
    pattern: /Unsuccessful \w+ on filename containing newline/,
    meaning: 'The path ends in a newline, and no file has such a name.',
    causes: [
      'The name was read from the keyboard, a file or a command, and not chomped.',
      'A `\\n` stands inside the quotes of the path.',
    ],
    repair: '`chomp` the name right after the read: `chomp(my $path = <STDIN>);`',
    rules: ['missing-chomp', 'path-escape', 'glob-newline'],
  },
  {
    title: 'Invalid \\0 character in pathname',
    pattern: /Invalid \\0 character in/,
    meaning: 'The path has a zero byte in it, so Perl refused it.',
    causes: [
      'A Windows path in double quotes has `\\0`, as in `"logs\\01.txt"`.',
      'The name comes from a file in UTF-16, or from an attacker.',
    ],
    repair: 'Write paths with `/`. Read a UTF-16 file with `:encoding(UTF-16)`, and check names from outside.',
    rules: ['path-escape', 'path-traversal'],
  },
  {
    title: "Unknown open() mode 'MODE'",
    pattern: /Unknown open\(\) mode/,
    meaning: 'The second of three arguments of `open` is no mode.',
    causes: ['It is a letter of C or Python, such as `r` or `w`.', 'The path stands there, or the two are swapped.'],
    repair: 'Use `<`, `>`, `>>`, `+<`, `-|` or `|-`, and give the path third.',
    rules: ['invalid-mode', 'mode-in-path'],
  },
  {
    title: "More than one argument to open(,':perlio')",
    pattern: /More than one argument to .*open/,
    meaning: '`open` got several values after a mode that takes one path.',
    causes: ['A comma stands where `.` or `or` was meant.', 'The path is an array or a call that gives a list.'],
    repair: 'Join the parts into one path. Only `-|` and `|-` take a list.',
    rules: ['file-path-arguments', 'array-as-path', 'invalid-mode'],
  },
  {
    title: 'Precedence problem: open NAME should be open(NAME)',
    pattern: /Precedence problem: open/,
    meaning: 'In `open NAME || die`, the `||` would belong to the name and not to the `open`.',
    causes: ['The line was written for Perl 4.'],
    repair: 'Use `or`, which binds loosely, and give the mode and the path.',
    rules: ['or-die-precedence'],
  },
  {
    title: 'Unknown PerlIO layer "NAME"',
    pattern:
      /Unknown PerlIO layer|Cannot find encoding|Argument list not closed for PerlIO layer|Invalid separator character .* in PerlIO layer|Can't locate PerlIO/,
    meaning: 'A layer after the mode is not one that Perl knows, so the `open` or the `binmode` failed.',
    causes: [
      'An encoding is written as a layer, as in `:utf-8` or `:latin1`.',
      'A name is misspelled, or a parenthesis is missing.',
    ],
    repair: 'Write `:encoding(UTF-8)`, with the name of the encoding in the parentheses, or `:raw` for bytes.',
    rules: ['invalid-layer'],
  },
  {
    title: "Can't open bidirectional pipe",
    pattern: /Can't open bidirectional pipe/,
    meaning: '`open` can write to a command or read from it, not both. It opened the pipe for writing only.',
    causes: ['The command has a `|` at each end.'],
    repair: 'Use `run3` from IPC::Run3, or send the output to a file and read that afterwards.',
    rules: ['invalid-mode', 'two-arg-open'],
  },
  {
    title: 'Missing command in piped open',
    pattern: /Missing command in piped open/,
    meaning: 'The `open` has a `|` and nothing to run.',
    causes: ['The variable with the command is empty.'],
    repair: "Test the variable first, and write `open my $fh, '-|', $program, @arguments`.",
    rules: ['two-arg-open'],
  },
  {
    title: 'Strings with code points over 0xFF may not be mapped into in-memory file handles',
    pattern: /may not be mapped into in-memory file handles/,
    meaning: 'A file in memory holds bytes, and the string holds wider characters, so the `open` failed.',
    causes: ['The string is decoded text.'],
    repair: 'Encode a copy with `utf8::encode`, and open that with `<:encoding(UTF-8)`.',
  },
  {
    title: "Can't do inplace edit: FILE is not a regular file",
    pattern:
      /Can't do inplace edit|Cannot complete in-place edit|in-place work file|Can't (?:remove|rename) .*skipping file|Cannot make temp name/,
    meaning:
      'Under `-i` or `$^I`, Perl writes a new file beside the old one and renames it. One of those steps failed.',
    causes: [
      'A wildcard brought in a directory.',
      'The folder may not be written to, or the disk is full.',
      'The script changed its directory, or the name of the backup leads nowhere.',
    ],
    repair: 'Give it plain files only, in a folder that you may write to, and a plain ending for backups: `-i.bak`.',
  },
  {
    title: '-i used with no filenames on the command line, reading from STDIN',
    pattern: /-i used with no filenames/,
    meaning: 'There is no file to edit, so Perl waits for standard input.',
    causes: ['The names are missing, or a variable of the shell that should hold them is empty.'],
    repair: 'Name the files after the script: `perl -i -pe ... notes.txt`.',
  },
  {
    title: 'Can\'t open perl script "FILE"',
    pattern: /Can't open perl script|Can't execute \S+|Can't find \S+ on PATH/,
    meaning: 'Perl could not read the script itself, so none of it ran.',
    causes: [
      'The terminal is in another folder than the script.',
      'The name is misspelled, or an editor added `.txt` to it.',
    ],
    repair: '`cd` to the folder of the script, or give its whole path.',
  },
  {
    title: "Can't locate FILE in @INC",
    pattern: /Can't locate \S+ in @INC|do ".*" failed, '\.' is no longer in @INC|Can't locate \S+: /,
    meaning: 'A `use`, `require` or `do` did not find its file in the folders that Perl searches.',
    causes: [
      'A module is not installed, or its name has the wrong case.',
      'The file lies beside the script. Since Perl 5.26 the working directory is not searched.',
      'It is a library of Perl 4, such as `getopts.pl`, which Perl no longer has.',
    ],
    repair: 'Install the module. For your own files write `use FindBin; use lib $FindBin::Bin;`',
    rules: ['relative-require'],
  },
  {
    title: 'Glob not terminated',
    pattern: /Glob not terminated|Unterminated <> operator|Excessively long <> operator/,
    meaning: 'Perl took a `<` for the start of a read or a wildcard, and found no fitting `>`.',
    causes: [
      'The `>` of `<$fh>` is missing.',
      'A mode or some HTML stands outside quotes, often since a quote is missing earlier.',
    ],
    repair: 'Close the brackets, and look at the quotes before them.',
    rules: ['pasted-text'],
  },
  {
    title: 'glob failed',
    pattern: /glob failed \(/,
    meaning: 'The wildcard could not be expanded.',
    causes: ['An old Perl runs a shell for it, which failed or had too many names.'],
    repair: 'List the folder with `opendir` and `readdir`, and choose the names with `grep`.',
    rules: ['prefer-readdir'],
  },
  {
    title: 'FUNCTION not implemented',
    pattern:
      /(?:truncate|umask|List form of piped open|-T and -B) not implemented|Unsupported (?:directory |socket )?function|The \w+ function is unimplemented|IO layers \(like .*\) unavailable|Can't open a reference/,
    meaning: 'This Perl, or this system, does not have that function.',
    causes: ['A script from Unix runs on Windows.', 'The Perl is very old, or was built without it.'],
    repair: 'Use a newer Perl, or test `$^O` and do without the call there.',
  },
  {
    title: "Can't open output file FILE as stdout",
    pattern:
      /Can't open (?:error|input|output) file .* as std|Can't open output pipe|No (?:error|input|output) file after .* on command line|No command into which to pipe|may not both be specified on command line|pipe mailbox|Can't reopen input pipe|No such pipe open|Can't get filespec|Error converting file specification|Don't know how to get file name/,
    meaning: 'On VMS, Perl does the redirections and the pipes of its command line itself, and one of them failed.',
    causes: ['A `<`, `>` or `|` lacks its file or command, or that cannot be opened.'],
    repair: 'Correct the command line, or open the file in the script.',
  },
];
