import { FUNCTIONS } from './functions';
import { REPEATED } from './parameters';

/** The builtins that compile with fewer arguments than they have parameters, by the least that they need. */
const LEAST = new Map([
  ...'close readline getc eof write tell readpipe chomp chop glob mkdir rmdir chdir chroot readlink stat lstat umask'
    .split(' ')
    .map((name) => [name, 0] as const),
  ['open', 1],
  ['binmode', 1],
  ['syswrite', 2],
  ['sysopen', 3],
  ['read', 3],
  ['sysread', 3],
]);

/** Whether a file builtin can be called with so many arguments. */
export function takesCount(builtin: string, count: number): boolean {
  const parameters = FUNCTIONS.get(builtin)?.parameters ?? [];
  if (builtin === 'select') return count <= 1 || count === 4;
  if (parameters.some((it) => REPEATED.has(it))) return true;
  const most = /^(?:open|chom?p)$/.test(builtin) ? Infinity : parameters.length;
  return count >= (LEAST.get(builtin) ?? parameters.length) && count <= most;
}
