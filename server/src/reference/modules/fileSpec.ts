import type { Module } from '../row';

// What File::Spec::Functions exports.
const BY_DEFAULT = [
  'catfile',
  'catdir',
  'canonpath',
  'curdir',
  'updir',
  'rootdir',
  'no_upwards',
  'file_name_is_absolute',
  'path',
];
const ON_REQUEST = ['rel2abs', 'abs2rel', 'splitpath', 'splitdir', 'tmpdir', 'devnull', 'catpath'];

export const FILE_SPEC: Module[] = [
  {
    name: 'File::Spec',
    exports: { byDefault: [], onRequest: [] },
    example:
      'use File::Spec;\nmy ($volume, $dirs) = File::Spec->splitpath($path);\nmy $other = File::Spec->catpath($volume, $dirs, $name);',
    synonyms: { join: 'catfile' },
    rows: {
      catfile: {
        parameters: ['NAMES'],
        gives: 'joined',
        summary: 'Joins directories and a file name with the separator of the system.',
        example: "use File::Spec;\nmy $path = File::Spec->catfile($dir, 'logs', $name);",
        trap: 'An empty first piece gives a path from the root.',
      },
      catdir: {
        parameters: ['NAMES'],
        gives: 'joined',
        summary: 'Joins directory names with the separator of the system.',
        example: "use File::Spec;\nmy $logs = File::Spec->catdir($root, 'var', 'log');",
        trap: 'An empty first piece gives a path from the root.',
      },
      catpath: {
        parameters: ['NAMES'],
        gives: 'part',
        summary: 'Puts a volume, directories and a file name together again.',
        trap: 'On Unix the volume is ignored.',
      },
      rel2abs: {
        parameters: ['NAME'],
        gives: 'absolute',
        summary: 'Makes a path absolute, from the working directory or from a second argument.',
        example: 'use File::Spec;\nmy $absolute = File::Spec->rel2abs($path);',
        trap: 'It resolves neither `..` nor links. `abs_path` from Cwd does.',
      },
      abs2rel: {
        parameters: ['NAME'],
        gives: 'renamed',
        summary: 'Makes a path relative to the working directory, or to a second argument.',
        example: 'use File::Spec;\nmy $relative = File::Spec->abs2rel($path, $root);',
        trap: 'A path outside the base comes back with `..` in front, not as an error.',
      },
      canonpath: {
        parameters: ['NAME'],
        gives: 'tidied',
        summary: 'Tidies a path: doubled separators, `.` and a trailing separator go.',
        example: 'use File::Spec;\nmy $tidy = File::Spec->canonpath($path);',
        trap: 'On Unix it keeps `..`, so it does not confine a path to a directory.',
      },
      splitpath: {
        parameters: ['NAME'],
        gives: 'parts',
        summary: 'Splits a path into its volume, directories and file name.',
        example: 'use File::Spec;\nmy (undef, $dirs, $name) = File::Spec->splitpath($path);',
        trap: 'There are three parts on every system. On Unix the first is empty.',
      },
      splitdir: {
        parameters: ['NAME'],
        gives: 'parts',
        summary: 'Splits a path into its directory names.',
        example: 'use File::Spec;\nmy @names = File::Spec->splitdir($dir);',
        trap: 'An absolute path gives an empty first name.',
      },
      file_name_is_absolute: {
        parameters: ['NAME'],
        gives: 'isAbsolute',
        summary: 'Whether a path starts from the root.',
        example: 'use File::Spec;\nprint "absolute\\n" if File::Spec->file_name_is_absolute($path);',
        trap: 'A relative path can still climb out of a directory with `..`.',
      },
      no_upwards: {
        parameters: ['NAMES'],
        gives: 'withoutDots',
        summary: 'The names without `.` and `..`.',
        example: 'use File::Spec;\nmy @names = File::Spec->no_upwards(readdir $dh);',
        trap: 'It drops only those two names, not a path such as `../x`.',
      },
      tmpdir: {
        gives: 'temporaryFolder',
        summary: 'The directory for temporary files.',
        example: 'use File::Spec;\nmy $shared = File::Spec->tmpdir;',
        trap: 'Other users can write there too. Create files in it with File::Temp.',
      },
      curdir: {
        constant: '.',
        summary: 'The name of the working directory: `.` on Unix.',
        example: 'use File::Spec;\nmy $here = File::Spec->curdir;',
        trap: 'It is not the full path. `getcwd` from Cwd gives that.',
      },
      updir: {
        constant: '..',
        summary: 'The name of the parent directory: `..` on Unix.',
        example: 'use File::Spec;\nmy $parent = File::Spec->catdir($dir, File::Spec->updir);',
        trap: 'After a symbolic link it leads to the parent of the target.',
      },
      devnull: {
        constant: '/dev/null',
        summary: 'The path that discards what is written to it.',
        example: 'use File::Spec;\nopen STDERR, \'>\', File::Spec->devnull or die "Cannot silence STDERR: $!";',
        trap: 'It exists but is no plain file, so `-f` is false for it.',
      },
    },
  },
  {
    name: 'File::Spec::Functions',
    inherits: 'File::Spec',
    exports: {
      byDefault: BY_DEFAULT,
      onRequest: ON_REQUEST,
      tags: { ':ALL': [...BY_DEFAULT, ...ON_REQUEST] },
    },
    offers: ['catfile', 'catdir'],
  },
];
