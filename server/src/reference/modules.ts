import { CONSTANTS } from './constants';

export interface Exports {
  /** What `use Module;` imports. */
  byDefault: string[];
  onRequest: string[];
  tags?: Map<string, string[]>;
}

const constants = (prefix: string): string[] => [...CONSTANTS.keys()].filter((name) => name.startsWith(prefix));
const OPEN = constants('O_');
const LOCK = constants('LOCK_');
const SEEK = constants('SEEK_');
const SPEC_BY_DEFAULT = [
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
const SPEC_ON_REQUEST = ['rel2abs', 'abs2rel', 'splitpath', 'splitdir', 'tmpdir', 'devnull'];

/** Not misspellings of the builtins, where POSIX is in use. */
const POSIX_LOOKALIKES =
  'clock ctime vprintf fclose feof fgetc fopen fprintf fread fseek fstat ftell fwrite gets lseek'.split(' ');

/** The exports that matter to file handling, for modules that have any. */
export const MODULE_EXPORTS = new Map<string, Exports>([
  [
    'Fcntl',
    {
      byDefault: OPEN,
      onRequest: [...LOCK, ...SEEK],
      tags: new Map([
        [':flock', LOCK],
        [':seek', SEEK],
        [':mode', []],
      ]),
    },
  ],
  [
    'POSIX',
    {
      byDefault: [
        ...OPEN.filter((name) => !/DIRECTORY|NOFOLLOW|SYNC/.test(name)),
        ...SEEK,
        'getcwd',
        ...POSIX_LOOKALIKES,
      ],
      onRequest: [],
    },
  ],
  ['IO::File', { byDefault: [...OPEN, ...SEEK], onRequest: [] }],
  ['IO::Seekable', { byDefault: SEEK, onRequest: [] }],
  ['FileHandle', { byDefault: OPEN, onRequest: [] }],
  ['File::Copy', { byDefault: ['copy', 'move'], onRequest: ['cp', 'mv'] }],
  ['File::Path', { byDefault: ['mkpath', 'rmtree'], onRequest: ['make_path', 'remove_tree'] }],
  ['File::Find', { byDefault: ['find', 'finddepth'], onRequest: [] }],
  [
    'File::Temp',
    {
      byDefault: ['tmpnam', 'mktemp', ...SEEK],
      onRequest: ['tempfile', 'tempdir'],
      tags: new Map([
        [':POSIX', ['tmpnam']],
        [':mktemp', ['mktemp']],
        [':seekable', SEEK],
      ]),
    },
  ],
  [
    'File::Spec::Functions',
    {
      byDefault: SPEC_BY_DEFAULT,
      onRequest: SPEC_ON_REQUEST,
      tags: new Map([[':ALL', [...SPEC_BY_DEFAULT, ...SPEC_ON_REQUEST]]]),
    },
  ],
  [
    'File::Glob',
    {
      byDefault: [],
      onRequest: ['bsd_glob'],
      tags: new Map([
        [':bsd_glob', ['bsd_glob', 'glob']],
        [':glob', ['bsd_glob']],
      ]),
    },
  ],
  ['File::Basename', { byDefault: ['basename', 'dirname'], onRequest: [] }],
  ['File::stat', { byDefault: ['stat', 'lstat'], onRequest: [] }],
  ['Path::Tiny', { byDefault: ['path'], onRequest: ['cwd', 'tempfile', 'tempdir'] }],
  ['IPC::Open2', { byDefault: ['open2'], onRequest: [] }],
  ['IPC::Open3', { byDefault: ['open3'], onRequest: [] }],
  ['Cwd', { byDefault: ['cwd', 'getcwd'], onRequest: ['abs_path', 'realpath'] }],
  ['Carp', { byDefault: ['croak', 'carp', 'confess'], onRequest: ['cluck'] }],
  ['Getopt::Long', { byDefault: ['GetOptions'], onRequest: [] }],
]);

/** Common modules whose exports include no file function, no Fcntl constant, and no near miss of a builtin. */
export const UNRELATED_MODULES = new Set(
  `strict warnings utf8 feature lib vars subs constant parent base overload integer bytes open autodie Fatal locale
  diagnostics experimental sigtrap mro re charnames fields version English Exporter Config Errno FindBin Data::Dumper
  Encode Getopt::Std List::Util Scalar::Util Time::Local Time::HiRes Time::Piece Pod::Usage IO::Handle IO::Select
  IO::Dir IO::Pipe DirHandle File::Spec File::Compare Storable Symbol Digest::MD5 Digest::SHA MIME::Base64
  Text::ParseWords Text::Wrap Term::ANSIColor Sys::Hostname JSON::PP Socket CGI::Carp DBI`.split(/\s+/),
);

const AUTODIE_FILE = ['close', 'flock', 'sysopen', 'fcntl', 'binmode', 'ioctl', 'truncate', 'open'];
const AUTODIE_FILESYS =
  'opendir closedir chdir link unlink rename mkdir symlink rmdir readlink chmod chown utime'.split(' ');
const AUTODIE_IO = [...AUTODIE_FILE, ...AUTODIE_FILESYS, 'read', 'seek', 'sysread', 'syswrite', 'sysseek', 'pipe'];

/** The file builtins that each tag of `autodie` and `Fatal` covers. */
export const AUTODIE_TAGS = new Map([
  [':file', AUTODIE_FILE],
  [':filesys', AUTODIE_FILESYS],
  [':io', AUTODIE_IO],
  [':default', AUTODIE_IO],
  [':all', AUTODIE_IO],
]);

/** The `use` line that brings a name, as its module and what to ask of it. */
export function importFor(name: string): { module: string; request: string } | undefined {
  const exporter = [...MODULE_EXPORTS].find(([, it]) => it.byDefault.includes(name) || it.onRequest.includes(name));
  // The `path` of File::Spec::Functions is the search path, which few mean.
  const module = name === 'path' ? 'Path::Tiny' : exporter?.[0];
  if (!module) return undefined;
  const tag = name.startsWith('LOCK_') ? ':flock' : name.startsWith('SEEK_') ? ':seek' : ':DEFAULT';
  return { module, request: module === 'Fcntl' ? tag : name };
}
