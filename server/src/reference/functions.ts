import { cached, memoize } from '../common/collections';
import { BUILTIN_FUNCTIONS } from './builtins';
import { byName, type Entry } from './entry';
import { FILE_TESTS } from './fileTests';
import { MODULES } from './modules';
import { REPEATED, type Parameter } from './parameters';
import type { Action, Module, Result, Row, RowText } from './row';

export interface FileFunction extends Row, Entry {
  shortName: string;
  module: string | undefined;
  usage: string;
}

/** These take their handle with no comma after it. */
export const PRINTERS = new Set(['print', 'printf', 'say']);

const BUILTINS = byName(
  BUILTIN_FUNCTIONS.map(({ parameters = [], summary = '', example = '', ...text }): FileFunction => {
    const { name } = text;
    const list = PRINTERS.has(name) ? parameters.join(', ').replace(',', '') : parameters.join(', ');
    return {
      ...text,
      parameters,
      summary,
      example,
      shortName: name,
      module: undefined,
      usage: `${name} ${list}`,
      link: `functions/${name}`,
    };
  }),
);

function complete(module: Module, shortName: string, text: RowText): FileFunction {
  const builtin = BUILTINS.get(text.like ?? '');
  const parameters = text.parameters ?? builtin?.parameters.slice(1) ?? [];
  const page = module.isFromCpan ? `https://metacpan.org/pod/${module.name}` : module.name;
  const data = module.dataByEnding?.[/_[^_]*$/.exec(shortName)?.[0] ?? ''];
  const own = {
    ...(data && (text.does === 'write' || text.does === 'append' ? { takes: data } : { makes: data })),
    summary: '',
    example: module.example ?? '',
    trap: module.trap,
    link: page,
    does: text.like?.startsWith('-') ? ('test' as const) : undefined,
  };
  return {
    ...own,
    ...builtin,
    ...text,
    name: `${module.name}::${shortName}`,
    shortName,
    module: module.name,
    parameters,
    usesTopic: false,
    usage: `${shortName}(${parameters.join(', ')})`,
  };
}

const ownRowsOf = memoize((module: Module) =>
  Object.entries(module.rows ?? {}).flatMap(([names, text]) =>
    names.split(' ').map((name) => complete(module, name, text)),
  ),
);

const MODULE_FUNCTIONS = [...MODULES.values()].flatMap(ownRowsOf);

/** Builtins by their name, and the functions and methods of modules by their full name. */
export const FUNCTIONS = byName([...BUILTINS.values(), ...MODULE_FUNCTIONS]);

const rowsByModule = new Map<string, ReadonlyMap<string, FileFunction>>();

/** The rows of a module by their short names, with those that it inherits. */
export function rowsOf(name: string | undefined): ReadonlyMap<string, FileFunction> | undefined {
  const module = name === undefined ? undefined : MODULES.get(name);
  return (
    module &&
    cached(rowsByModule, module.name, () => {
      const rows = new Map(rowsOf(module.inherits));
      for (const row of ownRowsOf(module)) rows.set(row.shortName, row);
      for (const [synonym, meant] of Object.entries(module.synonyms ?? {}))
        rows.set(synonym, rows.get(meant) as FileFunction);
      return rows;
    })
  );
}

/** A function by its full name. */
export function rowNamed(name: string): FileFunction | undefined {
  const split = name.lastIndexOf('::');
  return split > 0 ? rowsOf(name.slice(0, split))?.get(name.slice(split + 2)) : undefined;
}

/** The methods that any handle has. */
export const HANDLE_METHODS = rowsOf('IO::Handle') as ReadonlyMap<string, FileFunction>;

/** The rows that need no import, by their short and their full names. */
export const KNOWN_BY_NAME: ReadonlyMap<string, FileFunction> = new Map(
  [...new Set(MODULE_FUNCTIONS.filter(({ byName }) => byName === 'always').map(({ module }) => module))].flatMap(
    (module) => [...(rowsOf(module) ?? [])].flatMap(([name, row]) => [[name, row] as const, [row.name, row] as const]),
  ),
);

const ON_VALUES_ALONE = new Set<Action | undefined>([undefined, 'complain', 'digest']);
const PLACES = new Set<Result | undefined>(['here', 'parent', 'temporaryFolder', 'joined']);

/** Whether a call of it, or its result, can take part in a mistake with no other file operation nearby. */
export function isAboutFiles(row: Row | undefined): boolean {
  return (
    row !== undefined &&
    ((row.opens ?? row.takes ?? row.makes) !== undefined || !ON_VALUES_ALONE.has(row.does) || PLACES.has(row.gives))
  );
}

export function parameterAt(parameters: readonly Parameter[], index: number): Parameter | undefined {
  if (index < parameters.length) return parameters[index];
  const last = parameters.at(-1);
  return last && REPEATED.has(last) ? last : undefined;
}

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

const BARE_ROWS: Row[] = [
  { name: 'system', parameters: ['COMMAND', 'ARGUMENTS'], does: 'run' },
  { name: 'exec', parameters: ['COMMAND', 'ARGUMENTS'], does: 'run' },
  { name: 'die', parameters: [], does: 'complain', stops: 'dies' },
  { name: 'warn', parameters: [], does: 'complain' },
  { name: 'split', parameters: [], gives: 'fields' },
  { name: 'unpack', parameters: [], gives: 'opaque' },
  ...[...FILE_TESTS.keys()].map((name): Row => ({
    name,
    parameters: [name === '-t' ? 'HANDLE' : 'FILE'],
    does: 'test',
    usesTopic: name !== '-t',
    gives: name === '-s' ? 'size' : undefined,
  })),
];

/** The builtins and operators whose calls the model keeps, with those that have no page of their own here. */
export const BUILTIN_ROWS = byName<Row>([...BUILTINS.values(), ...BARE_ROWS]);

/** The row of a builtin, or of a function that needs no import. */
export const rowByName = (name: string): Row | undefined => BUILTIN_ROWS.get(name) ?? KNOWN_BY_NAME.get(name);

/** The builtins and the exports that are about files, by their short names. */
export const FILE_WORDS: ReadonlySet<string> = new Set([
  ...[...BUILTINS.keys(), 'system', 'exec'],
  ...[...MODULES.values()].flatMap(({ name: module, exports }) =>
    [...(exports?.byDefault ?? []), ...(exports?.onRequest ?? [])].filter((name) =>
      isAboutFiles(rowsOf(module)?.get(name)),
    ),
  ),
]);
