// A unit is what is analysed in one go: a sub, or the code outside all subs.
import { memoize } from '../../common/collections';
import { FILE_WORDS, HANDLE_METHODS, isAboutFiles, PRINTERS, rowsOf } from '../../reference/functions';
import type { Call, Expression, MethodCall, Sub, Variable, Word } from '../../syntax/tree';
import { Names } from './names';
import type { PerlSymbol } from './symbols';

/** A sub by its full name; or, if it has none, itself. */
export type Callee = string | Sub;

export interface Unit {
  sub: Sub | undefined;
  /** With its package, if it has a name. */
  name: string | undefined;
  /** The sub that it is written in. */
  outer: Sub | undefined;
  /** Its own barewords, and its calls of anything but a builtin. */
  terms: (Call | Word)[];
  methods: MethodCall[];
  /** How many statements it has, at any depth. */
  size: number;
  /** Whether it makes an object, or sets a field of `$self`. */
  fillsFields: boolean;
  /** Whether it has a file operation of its own. It errs towards yes. */
  touchesFiles: boolean;
  /** The same object for as long as its code, and what its names mean, stay the same. */
  stamp: object;
}

/** What binding an outermost sub did to the rest of the file, so that it can be done again without the sub's tree. */
export interface Footprint {
  start: number;
  units: Unit[];
  locals: PerlSymbol[];
  /** Its uses of names from outside, and the unit of each. */
  outward: (Variable | Word)[];
  outwardUnits: Unit[];
  terms: (Call | Word)[];
}

export function isSelf(node: Expression): boolean {
  return node.kind === 'variable' && node.sigil === '$' && (node.name === 'self' || node.name === 'this');
}

const shortOf = (name: string): string => name.slice(Math.max(name.lastIndexOf(':'), name.lastIndexOf('>')) + 1);

const userWords = memoize((rows: Names['userRows']) => new Set([...rows.keys()].map(shortOf)));
const isUserWord = ({ userRows: rows }: Names, name: string): boolean =>
  rows.size > 0 && userWords(rows).has(shortOf(name));

export function isFileName(names: Names, name: string): boolean {
  return (name.includes('::') ? FILE_WORDS.has(shortOf(name)) : FILE_WORDS.has(name)) || isUserWord(names, name);
}

export function isFileCall(names: Names, { name, indirect, args, parent }: Call): boolean {
  // Apart from a read, they go wrong only where their result is used.
  if (name === 'chomp' || name === 'chop')
    return (
      parent?.kind !== 'statement' || (parent.parent?.kind === 'block' && parent.parent.statements.at(-1) === parent)
    );
  if (!PRINTERS.has(name)) return isFileName(names, name);
  const isStandard = !indirect || (indirect.kind === 'word' && /^STD(?:OUT|ERR)$/.test(indirect.name));
  return (
    !isStandard ||
    (name === 'printf' && args.length === 1 && args[0]?.kind === 'variable') ||
    (!indirect && args[0]?.kind === 'word') ||
    args.at(-1)?.kind === 'logical'
  );
}

/** A method of a variable counts only where the flow knows of a handle in it, and that came from somewhere. */
export function isFileMethod(names: Names, { invocant, name }: MethodCall): boolean {
  const ofHandle = HANDLE_METHODS.get(name);
  if (isUserWord(names, name) || ofHandle?.does === 'setSeparator') return true;
  if (invocant.kind !== 'word') return ofHandle?.byName !== undefined;
  const row = rowsOf(invocant.name)?.get(name);
  return (
    ofHandle !== undefined ||
    (isAboutFiles(row) && (row?.gives === undefined || row.class !== undefined || row.does !== undefined))
  );
}
