import { byName, type Entry } from './entry';

export interface Constant extends Entry {
  parameter: 'FLAGS' | 'OPERATION' | 'WHENCE';
  /** For flags, the value on x86 Linux: other systems differ. */
  value: number;
}

const TEXTS: Omit<Constant, 'link'>[] = [
  {
    name: 'O_RDONLY',
    summary: 'Opens for reading only.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_RDONLY or die "Cannot open \'$path\': $!";',
    trap: 'It is 0, so `O_RDONLY | O_WRONLY` is write-only. Use `O_RDWR` for both.',
    parameter: 'FLAGS',
    value: 0,
  },
  {
    name: 'O_WRONLY',
    summary: 'Opens for writing only.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_WRONLY | O_CREAT | O_TRUNC or die "Cannot open \'$path\': $!";',
    trap: 'Alone, it neither creates nor empties the file.',
    parameter: 'FLAGS',
    value: 1,
  },
  {
    name: 'O_RDWR',
    summary: 'Opens for reading and writing.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_RDWR | O_CREAT or die "Cannot open \'$path\': $!";',
    trap: 'Alone, it does not create the file.',
    parameter: 'FLAGS',
    value: 2,
  },
  {
    name: 'O_CREAT',
    summary: 'Creates the file if it is missing.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_WRONLY | O_CREAT, 0600 or die "Cannot open \'$path\': $!";',
    trap: 'An existing file keeps its contents and its permissions.',
    parameter: 'FLAGS',
    value: 64,
  },
  {
    name: 'O_EXCL',
    summary:
      'With `O_CREAT`, fails if the path exists, even as a link. Nobody can get in between the test and the creation.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_WRONLY | O_CREAT | O_EXCL or die "Cannot open \'$path\': $!";',
    trap: 'Without `O_CREAT` it does nothing for a plain file.',
    parameter: 'FLAGS',
    value: 128,
  },
  {
    name: 'O_NOCTTY',
    summary: 'Keeps a terminal from becoming the controlling one.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_RDWR | O_NOCTTY or die "Cannot open \'$path\': $!";',
    trap: 'It does nothing for a plain file.',
    parameter: 'FLAGS',
    value: 256,
  },
  {
    name: 'O_TRUNC',
    summary: 'Empties the file as it opens.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_WRONLY | O_CREAT | O_TRUNC or die "Cannot open \'$path\': $!";',
    trap: 'On Linux it empties the file even with `O_RDONLY`, and always before you can lock it.',
    parameter: 'FLAGS',
    value: 512,
  },
  {
    name: 'O_APPEND',
    summary: 'Sends every write to the end of the file.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_WRONLY | O_APPEND | O_CREAT or die "Cannot open \'$path\': $!";',
    trap: 'It gives no write access by itself. Add `O_WRONLY`.',
    parameter: 'FLAGS',
    value: 1024,
  },
  {
    name: 'O_NONBLOCK',
    summary: 'Does not wait for a pipe or a device to be ready.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_RDONLY | O_NONBLOCK or die "Cannot open \'$path\': $!";',
    trap: 'A read with nothing to give fails with `EAGAIN`, which is not the end of the file.',
    parameter: 'FLAGS',
    value: 2048,
  },
  {
    name: 'O_DIRECTORY',
    summary: 'Fails unless the path is a directory.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_RDONLY | O_DIRECTORY or die "Cannot open \'$path\': $!";',
    trap: 'The result is a file handle, so `readdir` does not work on it.',
    parameter: 'FLAGS',
    value: 65536,
  },
  {
    name: 'O_NOFOLLOW',
    summary: 'Fails if the path is a symbolic link.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_RDONLY | O_NOFOLLOW or die "Cannot open \'$path\': $!";',
    trap: 'Links in the directories before the last name are still followed.',
    parameter: 'FLAGS',
    value: 131072,
  },
  {
    name: 'O_SYNC',
    summary: 'Makes each write wait until the data is on the disk.',
    example: 'use Fcntl;\nsysopen my $fh, $path, O_WRONLY | O_SYNC or die "Cannot open \'$path\': $!";',
    trap: '`print` still buffers first. Use `syswrite`, or flush.',
    parameter: 'FLAGS',
    value: 1052672,
  },
  {
    name: 'LOCK_SH',
    summary: 'A shared lock, for reading: many can hold it at once.',
    example: 'use Fcntl \':flock\';\nflock $fh, LOCK_SH or die "Cannot lock: $!";',
    trap: 'Plain `use Fcntl` does not import it. Ask for `:flock`.',
    parameter: 'OPERATION',
    value: 1,
  },
  {
    name: 'LOCK_EX',
    summary: 'An exclusive lock, for writing: only one can hold it.',
    example: 'use Fcntl \':flock\';\nflock $fh, LOCK_EX or die "Cannot lock: $!";',
    trap: 'Plain `use Fcntl` does not import it. Ask for `:flock`.',
    parameter: 'OPERATION',
    value: 2,
  },
  {
    name: 'LOCK_NB',
    summary: 'Added to a lock with `|`, makes `flock` fail at once instead of waiting.',
    example: 'use Fcntl \':flock\';\nflock $fh, LOCK_EX | LOCK_NB or die "Cannot lock: $!";',
    trap: 'It is 4, not 8, and no lock by itself.',
    parameter: 'OPERATION',
    value: 4,
  },
  {
    name: 'LOCK_UN',
    summary: 'Releases a lock.',
    example: "use Fcntl ':flock';\nflock $fh, LOCK_UN;",
    trap: 'It is seldom needed: `close` releases the lock.',
    parameter: 'OPERATION',
    value: 8,
  },
  {
    name: 'SEEK_SET',
    summary: 'Counts from the start of the file.',
    example: 'use Fcntl \':seek\';\nseek $fh, 0, SEEK_SET or die "Cannot seek: $!";',
    trap: 'It is the third argument, after the position. Plain `use Fcntl` does not import it.',
    parameter: 'WHENCE',
    value: 0,
  },
  {
    name: 'SEEK_CUR',
    summary: 'Counts from the current position.',
    example: 'use Fcntl \':seek\';\nseek $fh, 16, SEEK_CUR or die "Cannot seek: $!";',
    trap: 'It counts bytes, even on a handle that decodes.',
    parameter: 'WHENCE',
    value: 1,
  },
  {
    name: 'SEEK_END',
    summary: 'Counts from the end of the file.',
    example: 'use Fcntl \':seek\';\nseek $fh, -8, SEEK_END or die "Cannot seek: $!";',
    trap: 'A position inside the file is negative.',
    parameter: 'WHENCE',
    value: 2,
  },
];

export const CONSTANTS = byName<Constant>(TEXTS.map((text) => ({ ...text, link: 'Fcntl' })));

/** The constants that a number stands for in an argument, or nothing if they do not add up to it. */
export function constantsFor(parameter: Constant['parameter'], value: number): Constant[] | undefined {
  const candidates = [...CONSTANTS.values()].filter((constant) => constant.parameter === parameter);
  const found = candidates.filter((constant) => {
    if (parameter === 'WHENCE') return constant.value === value;
    if (parameter === 'FLAGS' && constant.value <= 2) return constant.value === (value & 3);
    return (value & constant.value) === constant.value;
  });
  return found.length > 0 && found.reduce((sum, constant) => sum | constant.value, 0) === value ? found : undefined;
}

export const LOCK_NB = 4;

const namesFrom = (prefix: string): string[] => [...CONSTANTS.keys()].filter((name) => name.startsWith(prefix));

export const OPEN_FLAGS = namesFrom('O_');
export const LOCK_FLAGS = namesFrom('LOCK_');
export const SEEK_FLAGS = namesFrom('SEEK_');
