// What autodie and the modules with rows say.
import type { Message } from './message';

const BY_REASON = 'The reason is at the end of the message.';

export const OF_MODULES: Message[] = [
  {
    title: 'Undefined subroutine &main::copy called',
    pattern:
      /Undefined subroutine &\w+::(?:copy|move|cp|mv|basename|dirname|fileparse|make_path|remove_tree|mkpath|rmtree|temp(?:file|dir)|find|getcwd|cwd|abs_path|catfile|read_file|write_file|fopen|fclose) called|Bareword "(?:LOCK|SEEK|O)_[A-Z]+" not allowed|Argument "(?:LOCK|SEEK|O)_[A-Z]+" isn't numeric/,
    meaning: 'The name is not built into Perl, and nothing has imported it.',
    causes: ['The `use` line of its module is missing.', 'The module gives it only on request.'],
    repair: 'Name it in the `use` line, as in `use File::Copy qw(copy);` or `use Fcntl qw(:flock);`',
    rules: ['missing-import', 'misspelled-function'],
  },
  {
    title: "Can't open 'FILE' for reading: 'REASON'",
    pattern: /Can't open '.*' (?:for \w+|with mode '.*'): '|Can't \w+\(.*\): |Can't close filehandle/,
    meaning: `A file operation failed, and \`autodie\` stopped the script there. ${BY_REASON}`,
    causes: [
      'The path is wrong, or may not be used.',
      'The failure is an ordinary one here, such as a folder that is there already.',
    ],
    repair: 'Mend what the reason names. Where failing is fine, put `no autodie;` in a block around the call.',
    rules: ['missing-chomp', 'misspelled-path', 'readdir-path', 'unlink-directory', 'unexpanded-path'],
  },
  {
    title: "Error open (<) on 'FILE': REASON",
    pattern:
      /Error \w+ (?:\(.*\) )?on '.*':|(?:read|write|append)_file '.*' - \w+:|Couldn't open .*: |Can't open file ".*":|Could not create file parser context|Could not read file '/,
    meaning: 'A module such as Path::Tiny, File::Slurp or Mojo::File could not work on the file, and died.',
    causes: ['The path is wrong, or may not be used.'],
    repair: `${BY_REASON} To go on after a failure, put the call in an \`eval\` block.`,
    rules: ['missing-chomp', 'misspelled-path', 'readdir-path', 'unexpanded-path'],
  },
  {
    title: "'FROM' and 'TO' are identical (not copied)",
    pattern: /are identical \(not copied\)/,
    meaning: 'File::Copy was asked to copy a file onto itself, and did nothing.',
    causes: ['The target is the folder that the file is in, or a link to the file.'],
    repair: 'Give another name, or skip the file.',
  },
  {
    title: 'Usage: copy(FROM, TO [, BUFFERSIZE])',
    pattern: /Usage: (?:copy|move)\(FROM|Bad buffer size for copy/,
    meaning: '`copy` and `move` take one file and one target.',
    causes: ['They were given an array, or the result of `glob`.'],
    repair: 'Loop over the files, and check each call.',
    rules: ['file-path-arguments', 'array-as-path'],
  },
  {
    title: "Can't stat FOLDER: REASON",
    pattern: /Can't stat .*: |Can't cd to |Can't chdir to |invalid top directory/,
    meaning:
      'File::Find could not look at a folder or go into it, and left it out. Or Perl could not enter the folder of its `-x` switch.',
    causes: [
      'The folder is not there, or may not be entered.',
      'The `wanted` sub removed it, or changed the directory.',
    ],
    repair: 'Test the start with `-d`. To remove folders, use `finddepth` or `remove_tree`.',
    rules: ['find-relative-path', 'missing-chomp', 'unexpanded-path'],
  },
  {
    title: 'cannot remove directory for FOLDER',
    pattern: /cannot (?:remove (?:directory|path)|unlink file|chdir to child|make child directory)|^mkdir \S.*: /m,
    meaning: 'File::Path could not make or remove a part of the tree.',
    causes: [
      'A folder may not be written to, or a file stands where a folder should.',
      'The script is inside the tree that it removes.',
    ],
    repair: '`chdir` out of the tree first. Pass `{ error => \\my $errors }` to see each failure.',
    rules: ['make-path-result', 'unrestored-chdir'],
  },
  {
    title: 'Error in tempfile() using template',
    pattern: /Error in temp(?:file|dir)\(\)|The template must end with at least/,
    meaning: 'File::Temp could not make the file or the folder.',
    causes: ['The template does not end in `XXXX`.', 'Its folder is not there, or may not be written to.'],
    repair: "Write `tempfile('nameXXXX', SUFFIX => '.txt', TMPDIR => 1)`.",
  },
  {
    title: 'malformed JSON string, neither tag, array, object, number, string or atom',
    pattern:
      /malformed JSON string|garbage after JSON object|while parsing (?:JSON string|object\/hash|array)|YAML(?:::XS::Load)? Error|parser error : /,
    meaning: 'The text is not a whole document of its format.',
    causes: [
      'The file was not read, so the text is empty; or only its first line was.',
      'The path was given in place of what is in the file.',
      'The file starts with a byte order mark, or has a mistake at the place that is named.',
    ],
    repair: 'Check the `open`, and read the whole file: `my $text = do { local $/; <$fh> };`',
    rules: ['unchecked-open', 'bom-data', 'unflushed-file', 'exhausted-handle'],
  },
  {
    title: 'CSV_XS ERROR: 2034 - EIF - Loose unescaped quote',
    pattern: /CSV_(?:XS|PP) ERROR|\bE[IC][FQR] - /,
    meaning: 'Text::CSV met a line that does not fit its settings.',
    causes: [
      'A field has a newline, and the file is read line by line.',
      'The separator is not a comma, or a quote stands inside a field.',
    ],
    repair: 'Make the parser with `binary => 1` and the right `sep_char`, and read with `$csv->getline($fh)`.',
    rules: ['crlf-data', 'bom-data'],
  },
  {
    title: 'File is not a perl storable',
    pattern:
      /File is not a perl storable|Magic number checking on storable|Storable binary image|Byte order is not compatible/,
    meaning: 'Storable cannot read the file.',
    causes: [
      'It is empty or cut short, or another program wrote it.',
      'It comes from another kind of machine, or from a newer Perl.',
    ],
    repair: 'Write it anew with `nstore`, under another name, and `rename` it into place.',
    rules: ['truncate-before-lock', 'missing-binmode'],
  },
  {
    title: "format error: can't find EOCD signature",
    pattern:
      /format error: (?:can't find EOCD|file is too short|bad signature)|Invalid header block at offset|Cannot read enough bytes from the tarfile|checksum error|Header Error: |Inflation Error|unexpected end of file$/m,
    meaning: 'The data is no whole archive of that kind.',
    causes: [
      'It is cut short, or is still being written.',
      'It went through a handle in text mode, or is in another format than its name says.',
    ],
    repair: 'Write it with `:raw`, and `close` it before it is read.',
    rules: ['missing-binmode', 'unflushed-file', 'unchecked-command'],
  },
];
