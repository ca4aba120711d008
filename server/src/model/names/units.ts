// A unit is what is analysed in one go: a sub, or the code outside all subs.
import { FUNCTIONS, HANDLE_METHODS, PRINTERS, type FileFunction } from '../../reference/functions';
import type { Call, Expression, MethodCall, Sub, Variable, Word } from '../../syntax/tree';
import type { PerlSymbol } from './symbols';

export interface Unit {
  sub: Sub | undefined;
  /** With its package, if it has a name. */
  name: string | undefined;
  /** The sub that it is written in. */
  outer: Sub | undefined;
  /** Its own barewords, its calls of anything but a builtin, and the methods that it calls on `$self`. */
  terms: (Call | Word | MethodCall)[];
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

const isMethod = ({ name, shortName }: FileFunction): boolean =>
  shortName === 'new' || (/^(?:Path::Tiny|IO::)/.test(name) && !/^(?:path|temp)/.test(shortName));
const FILE_WORDS = new Set([
  ...[...FUNCTIONS.values()].filter((it) => !isMethod(it)).map(({ shortName }) => shortName),
  ...['system', 'exec', 'read_file'],
]);
const FILE_CLASSES = /^(?:IO::File|FileHandle|File::Temp|Path::Tiny)$/;

export function isFileName(name: string): boolean {
  return FILE_WORDS.has(name.includes('::') ? name.slice(name.lastIndexOf(':') + 1) : name);
}

export function isFileCall({ name, indirect, args, parent }: Call): boolean {
  // Apart from a read, they go wrong only where their result is used.
  if (name === 'chomp' || name === 'chop')
    return (
      parent?.kind !== 'statement' || (parent.parent?.kind === 'block' && parent.parent.statements.at(-1) === parent)
    );
  if (!PRINTERS.has(name)) return isFileName(name);
  const isStandard = !indirect || (indirect.kind === 'word' && /^STD(?:OUT|ERR)$/.test(indirect.name));
  return (
    !isStandard ||
    (name === 'printf' && args.length === 1 && args[0]?.kind === 'variable') ||
    (!indirect && args[0]?.kind === 'word') ||
    args.at(-1)?.kind === 'logical'
  );
}

/** A method of a variable counts only where the flow knows of a handle in it, and that came from somewhere. */
export function isFileMethod({ invocant, name }: MethodCall): boolean {
  if (invocant.kind !== 'word') return name.startsWith('getline') || name === 'input_record_separator';
  return FILE_CLASSES.test(invocant.name) || HANDLE_METHODS.has(name) || name === 'input_record_separator';
}
