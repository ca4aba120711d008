export type Arity = 'none' | 'unary' | 'list';

const NULLARY = `time times wait wantarray fork getppid getlogin getpwent getgrent gethostent getnetent getprotoent
  getservent setpwent setgrent endpwent endgrent endhostent endnetent endprotoent endservent break continue
  __FILE__ __LINE__ __PACKAGE__ __SUB__ __CLASS__`;

const UNARY = `abs alarm caller chdir chomp chop chr chroot close closedir cos dbmclose defined delete do each eof eval
  evalbytes exists exit exp fc fileno getc getgrgid getgrnam gethostbyname getnetbyname getpeername getpgrp
  getprotobyname getprotobynumber getpwnam getpwuid getsockname gmtime hex int keys lc lcfirst length localtime lock
  log lstat oct ord pop pos prototype quotemeta rand readdir readline readlink readpipe ref require reset rewinddir
  rmdir scalar sethostent setnetent setprotoent setservent shift sin sleep sqrt srand stat study tell telldir tied uc
  ucfirst umask undef untie values write`;

const LIST = `accept atan2 bind binmode bless chmod chown connect crypt dbmopen die dump exec fcntl flock formline
  gethostbyaddr getnetbyaddr getpriority getservbyname getservbyport getsockopt glob goto grep index ioctl join kill
  last link listen map mkdir msgctl msgget msgrcv msgsnd next open opendir pack pipe print printf push read recv redo
  rename return reverse rindex say seek seekdir select semctl semget semop send setpgrp setpriority setsockopt shmctl
  shmget shmread shmwrite shutdown socket socketpair sort splice split sprintf substr symlink syscall sysopen sysread
  sysseek system syswrite tie truncate unlink unpack unshift utime vec waitpid warn`;

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** How many arguments each builtin takes when it is called without parentheses. */
export const BUILTINS = new Map<string, Arity>([
  ...words(NULLARY).map((name) => [name, 'none'] as const),
  ...words(UNARY).map((name) => [name, 'unary'] as const),
  ...words(LIST).map((name) => [name, 'list'] as const),
]);

export const MODIFIERS = new Set(words('if unless while until for foreach when'));

/** Words that end an expression or join two, and so never start one. */
export const OPERATOR_WORDS = new Set([...MODIFIERS, ...words('or and xor eq ne lt gt le ge cmp')]);

export const QUOTE_OPERATORS = new Set(words('q qq qw qx qr m s tr y'));

/** Words that start a term and are neither a sub nor a handle. */
export function isReserved(name: string): boolean {
  return BUILTINS.has(name) || QUOTE_OPERATORS.has(name) || /^(?:my|our|local|state|sub|not|CORE::\w+)$/.test(name);
}

export const FILE_TEST_LETTERS = 'rwxoRWXOezsfdlpSbctugkTBMAC';
