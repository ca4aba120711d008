/** What each kind of argument means. The model goes by these names too. */
export const PARAMETERS = {
  HANDLE: 'A file handle.',
  DIRHANDLE: 'A directory handle, from `opendir`.',
  READER: 'The handle to read from.',
  WRITER: 'The handle to write to.',
  FILE: 'A path, or an open handle.',
  PATH: 'A path. A relative one starts from the working directory.',
  PATHS: 'Any number of paths. Wildcards in them are not expanded.',
  FROM: 'The path that exists.',
  TO: 'The new path. `rename`, `copy` and `move` replace a file that is there; `link` and `symlink` fail.',
  TARGET: 'What the link points to. A relative one starts from the directory of the link.',
  PATTERN: 'Names with wildcards: `*`, `?`, `[a-z]`, `{a,b}`.',
  MODE: '`<` reads, `>` empties and writes, `>>` appends, `+<` updates; `-|` and `|-` run a command. Layers may follow.',
  LAYERS: 'Layers, such as `:raw` or `:encoding(UTF-8)`.',
  FLAGS: 'Constants from Fcntl, joined with `|`: `O_WRONLY | O_CREAT | O_EXCL`.',
  PERMISSIONS: 'An octal number with its leading zero, such as `0644`.',
  MASK: 'The permissions to withhold, in octal, such as `022`.',
  OPERATION: '`LOCK_SH`, `LOCK_EX` or `LOCK_UN`; add `| LOCK_NB` not to wait.',
  POSITION: 'A place in the file, in bytes.',
  WHENCE: 'Where the position counts from: `SEEK_SET`, `SEEK_CUR` or `SEEK_END`.',
  BUFFER: 'The variable that receives the data.',
  DATA: 'The bytes to write.',
  LENGTH: 'How much, in bytes; in characters on a handle that decodes.',
  OFFSET: 'A place in the variable, not in the file.',
  LIST: 'Any number of values.',
  FORMAT: 'A format, as for `sprintf`.',
  VARIABLE: 'The variable, or the array, to change in place.',
  UID: 'A numeric user id, or -1 to keep it.',
  GID: 'A numeric group id, or -1 to keep it.',
  ATIME: 'The access time, in seconds since 1970.',
  MTIME: 'The modification time, in seconds since 1970.',
  REQUEST: 'The number of the system request.',
  VALUE: 'The argument of the request.',
  COMMAND: 'A command line.',
  OPTIONS: 'Options, as names and values.',
  WANTED: 'A sub to call for each file, or a hash of options with `wanted` in it.',
  ROOTS: 'The directories to search.',
  NAMES: 'The pieces of a path, in order.',
  NAME: 'A path, taken as text: the disk is not consulted.',
} as const;

export type Parameter = keyof typeof PARAMETERS;

/** Parameters that take all the remaining arguments. */
export const REPEATED = new Set<Parameter>(['PATHS', 'LIST', 'OPTIONS', 'ROOTS', 'NAMES']);

/** Parameters that name something on disk. */
export const PATH_PARAMETERS = new Set<Parameter | undefined>(['FILE', 'PATH', 'PATHS', 'FROM', 'TO', 'ROOTS']);
