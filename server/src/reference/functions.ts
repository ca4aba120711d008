import { BUILTIN_FUNCTIONS } from './builtins';
import { byName, type Entry } from './entry';
import { MODULE_FUNCTIONS } from './moduleFunctions';
import { REPEATED, type Parameter } from './parameters';

export interface FunctionText extends Omit<Entry, 'link'> {
  parameters: Parameter[];
}

export interface FileFunction extends FunctionText, Entry {
  shortName: string;
  module: string | undefined;
  usage: string;
}

/** These take their handle with no comma after it. */
export const PRINTERS = new Set(['print', 'printf', 'say']);

function complete(text: FunctionText): FileFunction {
  const { name, parameters } = text;
  const split = name.lastIndexOf('::');
  if (split < 0) {
    const list = PRINTERS.has(name) ? parameters.join(', ').replace(',', '') : parameters.join(', ');
    return { ...text, shortName: name, module: undefined, usage: `${name} ${list}`, link: `functions/${name}` };
  }
  const module = name.slice(0, split);
  const shortName = name.slice(split + 2);
  const link = module === 'Path::Tiny' ? 'https://metacpan.org/pod/Path::Tiny' : module;
  return { ...text, shortName, module, usage: `${shortName}(${parameters.join(', ')})`, link };
}

/** Builtins by their name, and the functions and methods of modules by their full name. */
export const FUNCTIONS = byName([...BUILTIN_FUNCTIONS, ...MODULE_FUNCTIONS].map(complete));

export function parameterAt(parameters: readonly Parameter[], index: number): Parameter | undefined {
  if (index < parameters.length) return parameters[index];
  const last = parameters.at(-1);
  return last && REPEATED.has(last) ? last : undefined;
}

/** The methods of a handle, by the function that each stands for. */
export const HANDLE_METHODS = new Map([
  ...'print printf say close eof getc read sysread syswrite seek sysseek tell binmode truncate stat fileno'
    .split(' ')
    .map((name) => [name, name] as const),
  ['getline', 'readline'],
  ['getlines', 'readline'],
  ['opened', 'fileno'],
  ['flush', 'IO::Handle::flush'],
  ['autoflush', 'IO::Handle::autoflush'],
]);

/** The fields of `stat`, in order. */
export const STAT_FIELDS = [
  ['dev', 'the device that holds the file'],
  ['ino', 'the inode number'],
  ['mode', 'the file type and the permissions; take `& 07777` for the permissions'],
  ['nlink', 'how many hard links the file has'],
  ['uid', 'the numeric id of the owner'],
  ['gid', 'the numeric id of the group'],
  ['rdev', 'which device it is, for a device file'],
  ['size', 'the size in bytes'],
  ['atime', 'when it was last read, in seconds since 1970'],
  ['mtime', 'when its contents last changed, in seconds since 1970'],
  ['ctime', 'when its inode last changed, which on Unix is not when it was created'],
  ['blksize', 'the best size for one read or write'],
  ['blocks', 'how many blocks it takes on disk, usually of 512 bytes'],
] as const;
