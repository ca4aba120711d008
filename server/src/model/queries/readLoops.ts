import { addTo, memoize } from '../../common/collections';
import { conditionAround, loopAround, subAround } from '../../syntax/position';
import type { Foreach, Node } from '../../syntax/tree';
import { closest, findInside, outermost } from '../../syntax/walk';
import { does, type IoCall, type Opening } from '../facts/ioCall';
import { Model } from '../model';
import { isModification } from '../names/references';
import type { PerlSymbol } from '../names/symbols';
import { openingsOf } from './calls';
import { catchesErrors, stops } from './exits';
import { exitsOf, stopOf } from './order';
import { nodesOf, Reach } from './search';
import { commands, unseenCode } from './unseenCode';

// What the code around a loop over a handle can tell of when the lines are read.

export const lineNumbers = memoize((model: Model): Node[] => [
  ...(model.names.symbols.findGlobal('$', '.')?.references ?? []),
  ...nodesOf(model, 'method').filter(({ name }) => name === 'input_line_number'),
  // In scalar context, `1 .. 3` compares with `$.`.
  ...nodesOf(model, 'binary').filter(
    (it) => it.operator.startsWith('..') && it.operands.some(({ kind }) => kind === 'number') && isCondition(it),
  ),
]);

const isCondition = (node: Node): boolean =>
  conditionAround(node) !== undefined || outermost(node).parent?.kind === 'logical';

const isRead = ({ kind }: Node): boolean => kind === 'readline';

/** The uses of `$.` that no loop over a handle stands around, and which so count the lines of whatever was read last. */
export const looseLineNumbers = memoize((model: Model) =>
  lineNumbers(model).filter(
    (reference) =>
      !closest(reference, (it) => it.kind === 'while' && !!it.condition && !!findInside(it.condition, isRead)),
  ),
);

/** What depends on the handle that was read last: `$.`, and `eof` or `tell` with no argument. */
const positionUses = memoize(
  (model: Model) =>
    new Reach(model, [
      ...lineNumbers(model),
      ...model.callsTo('eof', 'tell').flatMap((it) => (it.handle ? [] : it.node)),
    ]),
);

/** The places that may change a file, take from a handle that is not known, or change where a line ends. */
const disturbances = memoize((model: Model) => {
  const disturbs = (call: IoCall): boolean => {
    const { name, opening, access } = call;
    if (opening) return opening.kind !== 'directory' && (opening.mode?.writes ?? true);
    const moves = access === 'read' || /^(?:seek|close|eof|tell)$/.test(name);
    return (
      name === 'truncate' ||
      (!call.handle && call.paths.length > 0 && does(call, 'copy', 'convert', 'write', 'append', 'edit')) ||
      (moves && openingsOf(call).length === 0)
    );
  };
  const separators = model.names.symbols.findGlobal('$', '/')?.references.filter(isModification) ?? [];
  return new Reach(model, [...model.calls.filter(disturbs).map(({ node }) => node), ...commands(model), ...separators]);
});

const mentionsOf = memoize((model: Model) => memoize(({ references }: PerlSymbol) => new Reach(model, references)));

/** For the key of each path, the calls that write to it. */
const writesByPath = memoize((model: Model) => {
  const writes = new Map<string | undefined, Node[]>();
  for (const call of model.calls)
    for (const { target } of call.access === 'write' ? openingsOf(call) : []) addTo(writes, target?.key, call.node);
  return new Map([...writes].map(([key, nodes]) => [key, new Reach(model, nodes)]));
});

function mayLeaveEarly(model: Model, body: Node): boolean {
  const loop = body.parent as Foreach;
  return exitsOf(model, loop).some((it) => !stopOf(model, it)) || (catchesErrors(model) && stops(model).isInside(body));
}

/** Why it may matter that all the lines were read before the body of a loop began. */
export function needOfAllLines(model: Model, read: IoCall, body: Node): string | undefined {
  const symbol = read.handle?.symbol;
  const openings = openingsOf(read);

  const mayChangeInput =
    (symbol !== undefined && mentionsOf(model)(symbol).isInside(body)) ||
    disturbances(model).isInside(body) ||
    unseenCode(model).any.isInside(body) ||
    openings.some(({ target }) => writesByPath(model).get(target?.key)?.isInside(body)) ||
    findInside(body, (it) => model.callAt(it)?.name === 'readline' && (!model.callAt(it)?.handle || !read.handle));
  if (mayChangeInput) return 'The body of the loop may change what is still to be read.';
  // What an early exit leaves unread is there for the next read, or for the command on a pipe to choke on.
  const isLastUse = ({ kind, node, uses, hasUnseenUses }: Opening): boolean =>
    kind === 'file' &&
    !hasUnseenUses &&
    subAround(node) === read.sub &&
    loopAround(node) === loopAround(read.node) &&
    uses.every((it) => it === read || it.name === 'close');
  const isReadOnce = openings.length > 0 && openings.every(isLastUse);
  return !isReadOnce && mayLeaveEarly(model, body)
    ? 'The loop may be left early, and "while" would then leave lines unread.'
    : undefined;
}

/** Whether the script may look at how far the handle that was read last has come. */
export function usesPosition(model: Model, body: Node): boolean {
  return positionUses(model).isInside(body) || looseLineNumbers(model).length > 0;
}
