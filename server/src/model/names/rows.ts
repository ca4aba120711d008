import { memoize } from '../../common/collections';
import { CONSTANTS, type Constant } from '../../reference/constants';
import { BUILTIN_ROWS, FUNCTIONS, KNOWN_BY_NAME, rowNamed, rowsOf } from '../../reference/functions';
import { MODULES } from '../../reference/modules';
import type { Row } from '../../reference/row';
import { BUILTINS } from '../../syntax/keywords';
import type { Call, Node, Word } from '../../syntax/tree';
import { Names } from './names';

// Which row a call has, as far as names tell.

/** The short name of every row. */
export const ROW_NAMES = new Set([...MODULES.keys()].flatMap((module) => [...(rowsOf(module)?.keys() ?? [])]));

/** For the modules that a file loads, the rows whose name is enough. */
const looseRows = memoize(({ modules }: Names) => {
  const rows = [...modules].flatMap((module) => [...(rowsOf(module) ?? [])]);
  return new Map<string, Row>(rows.filter(([, { byName }]) => byName === 'whenLoaded'));
});

export function userRowOf(names: Names, { name, start }: Call | Word): Row | undefined {
  const { userRows: rows } = names;
  if (rows.size === 0) return undefined;
  const module = names.moduleOf(name, start);
  const known = rows.get(name) ?? rows.get(module ? `${module}::${name}` : names.qualify(name, start));
  // What a module exports by default is not known.
  return (
    known ??
    (names.isDefined(name, start)
      ? undefined
      : [...names.modules].map((it) => rows.get(`${it}::${name}`)).find(Boolean))
  );
}

/** For a function that is no builtin. */
function functionRowOf(names: Names, term: Call | Word): Row | undefined {
  const { name, start } = term;
  if (names.userRows.size === 0 && !ROW_NAMES.has(name) && !name.includes('::')) return undefined;
  const own = userRowOf(names, term);
  if (own ?? names.subCalledBy(term)?.sub?.body) return own;
  const module = names.moduleOf(name, start);
  if (module) return rowsOf(module)?.get(name) ?? KNOWN_BY_NAME.get(name);
  const loose = looseRows(names).get(name);
  return rowNamed(name) ?? KNOWN_BY_NAME.get(name) ?? (loose?.self ? undefined : loose);
}

export function methodRowOf(names: Names, className: string | undefined, name: string): Row | undefined {
  const { userRows: rows } = names;
  const own = rows.size > 0 ? (rows.get(`${className ?? '-'}::${name}`) ?? rows.get(`->${name}`)) : undefined;
  const known = rowsOf(className);
  // A file may be the module itself.
  return own ?? (known && !names.subs.has(`${className ?? ''}::${name}`) ? known.get(name) : undefined);
}

/** For a method of an object whose class is not known. */
export const looseRowOf = (names: Names, name: string): Row | undefined => looseRows(names).get(name);

export const hasLooseRows = (names: Names): boolean => looseRows(names).size > 0;

/** For a function, or a method of a class that is written out. */
export function rowOf(names: Names, node: Node): Row | undefined {
  if (node.kind === 'method')
    return methodRowOf(names, node.invocant.kind === 'word' ? node.invocant.name : undefined, node.name);
  if (node.kind === 'word')
    return node.parent?.kind === 'method' && node.parent.invocant === node && MODULES.has(node.name)
      ? undefined
      : functionRowOf(names, node);
  if (node.kind !== 'call') return undefined;
  const { name, prefix, start } = node;
  if (prefix === '&' || !BUILTINS.has(name)) return functionRowOf(names, node);
  const builtin = BUILTIN_ROWS.get(name);
  const module = builtin && prefix === '' && FUNCTIONS.has(name) ? names.moduleOf(name, start) : undefined;
  return module ? rowsOf(module)?.get(name) : builtin;
}

/** The value of a constant of Fcntl, by the name that a call has for it. */
export const constantCalled = (name: string): Constant | undefined =>
  CONSTANTS.get(name.replace(/^(?:Fcntl|POSIX)::/, ''));
