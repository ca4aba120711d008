import type { Mode } from '../../reference/modes';
import type { Parameter } from '../../reference/parameters';
import type { Action, Row } from '../../reference/row';
import type { Expression, Node, Sub } from '../../syntax/tree';
import { flatten, literalText } from '../../syntax/walk';
import type { PerlSymbol } from '../names/symbols';
import type { Coding, HandedData } from './encoding';
import type { ExternalPlace } from './export';
import type { FileFacts } from './file';
import type { HandleState } from './handle';
import type { Value } from './value';

export interface Argument {
  /** The call itself where the argument is an implied `$_`. */
  node: Expression;
  value: Value;
  parameter: Parameter | undefined;
}

/** A path that a call uses, and what was known of its file just before. */
export interface PathUse {
  node: Expression;
  value: Value;
  file: FileFacts;
  /** Whether the call makes or overwrites the file, as opposed to needing it there. */
  isTarget: boolean;
  /** For `&`, the call that is all that the sub does with it. */
  onlyUse: IoCall | undefined;
  /** The open of a handle that is still on this file. */
  heldBy: Opening | undefined;
  /** A `print` to this file that is still in a buffer. */
  unflushed: { print: Node; holder: PerlSymbol | undefined; mayBeClosed: boolean } | undefined;
}

/** The handle that a call uses, and what was known of it just before. */
export interface HandleUse {
  node: Expression;
  symbol: PerlSymbol | undefined;
  value: Value;
  /** Nothing where the handle is unknown or has escaped. */
  state: HandleState | undefined;
}

/** One place that opens a handle. */
export interface Opening {
  node: Expression;
  kind: 'file' | 'directory' | 'pipe' | 'duplicate' | 'memory' | 'unknown';
  /** For `sysopen`, the mode that behaves most like its flags. */
  mode: Mode | undefined;
  /** As written in the mode; nothing where they cannot be told. */
  layers: string | undefined;
  /** What those make of the data. */
  coding?: Coding;
  /** The path, or the command of a pipe. */
  target: Value | undefined;
  /** Where it stands, if that is in another file. `node` is then the call that leads there. */
  place?: ExternalPlace;
  /** The later calls on this handle. */
  uses: IoCall[];
  /** Whether it reaches code that `uses` does not cover. */
  hasUnseenUses: boolean;
}

export type Description = Pick<Opening, 'kind' | 'mode' | 'layers' | 'coding' | 'target'>;

/** One call that touches files, or that rules about files ask after. */
export interface IoCall {
  /** As in the reference, so that `$fh->getline` and `<$fh>` are both `readline`. A sub of the project is `&`. */
  name: string;
  row: Row;
  node: Expression;
  /** An `inner` call is one that a sub makes, as it is for one call of that sub. Its `node` is that call. */
  form: 'builtin' | 'function' | 'method' | 'operator' | 'inner';
  /** Without the handle of `print`, or the invocant of a method. */
  args: Argument[];
  handle: HandleUse | undefined;
  /** For a write that names no handle, the one that `select` chose, if that is known. */
  selected?: HandleUse;
  /** What it does with the handle. */
  access: 'read' | 'write' | undefined;
  paths: PathUse[];
  opening: Opening | undefined;
  /** The value of `$/`. */
  separator: Value;
  /** The sub that it stands in. */
  sub: Sub | undefined;
  /** For `&`, whether the sub calls itself. */
  isRecursive: boolean;
  /** For `&`, what the sub does with what it is given. */
  inner: readonly IoCall[];
  /** For `&`, the text or the bytes that the sub writes or converts. */
  handed?: HandedData[];
  /** For an `inner` open in an audit, its kind and its mode. */
  opens?: Pick<Opening, 'kind' | 'mode'>;
  /** For an `inner` call that runs a command, or any in an audit, the calls in this file by which it gets there. */
  through?: readonly Expression[];
  /** Whether a read takes all that is left. */
  readsAll: boolean;
}

export function argumentFor(call: IoCall, parameter: Parameter): Argument | undefined {
  return call.args.find((argument) => argument.parameter === parameter);
}

/** What a newline at the end of a value spoils. `expected` is a comparison that allows for it, and only a byte order mark spoils `anchored`. */
export type LineHarm =
  | 'path'
  | 'sentence'
  | 'record'
  | 'text'
  | 'value'
  | 'key'
  | 'keys'
  | 'pattern'
  | 'search'
  | 'command'
  | 'argument'
  | 'joined'
  | 'doubled'
  | 'anchored'
  | 'expected';

/** A use of a value that still has the newline of a read. */
export interface LineUse {
  harm: LineHarm;
  /** The call, the comparison, the element or the pattern. */
  node: Expression;
  /** The argument or the operand that holds the line. */
  operand: Expression | undefined;
  /** Whether the operand ends in the newline, as opposed to having it inside. */
  isAtEnd: boolean;
  read: Node;
  doubt: number;
  /** What it is compared with. */
  other: Value | undefined;
  /** Whether the harm is done in the sub that `node` calls. */
  isInCallee: boolean;
}

/** The name of a temporary object, where it may outlive that. */
export interface KeptName {
  node: Node;
  value: Value;
  sub: Sub | undefined;
  /** It leaves its sub as the result or in `%ENV`; or a variable gets it, and none has the object. */
  how: 'returned' | 'exported' | 'stored';
}

/** Whether the mode and the path are one string. */
export function hasModeInPath(call: IoCall): boolean {
  return call.name === 'open'
    ? call.args.length < 3
    : call.row.opens?.takesModeInPath === true && !argumentFor(call, 'MODE');
}

export const does = ({ row }: IoCall, ...actions: Action[]): boolean =>
  row.does !== undefined && actions.includes(row.does);

/** The keys and values of a call's options as they are written, in the list or in a hash at its end. */
function optionsOf({ args }: IoCall): Expression[] {
  const last = args.at(-1)?.node;
  return flatten(
    last?.kind === 'anonymousHash'
      ? last.items
      : args.slice(args.findIndex(({ parameter }) => parameter === 'OPTIONS') >>> 0).map(({ node }) => node),
  );
}

export function optionFor(call: IoCall, parameter: Parameter): Expression | undefined {
  const items = optionsOf(call);
  return items.find((_, i) => meaningOfKey(call.row, items[i - 1]) === parameter);
}

export function meaningOfKey({ options }: Row, key: Expression | undefined): Parameter | undefined {
  const text =
    key?.kind === 'unary' && key.operator === '-' && key.operand.kind === 'word'
      ? `-${key.operand.name}`
      : literalText(key);
  return options && text !== undefined && Object.hasOwn(options, text) ? options[text] : undefined;
}

/** Whether a call may have options that are not written out. */
export const hasHiddenOptions = (call: IoCall): boolean =>
  optionsOf(call).some((it, i) => i % 2 === 0 && literalText(it) === undefined);

/** Whether a call takes something away from its path. */
export const removes = (call: IoCall): boolean => does(call, 'delete', 'move', 'removeDirectory', 'removeTree');
