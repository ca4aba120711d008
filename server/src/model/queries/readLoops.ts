import { memoize } from '../../common/collections';
import { isCallOf, loopAround } from '../../syntax/surroundings';
import type { Node } from '../../syntax/tree';
import { contains, findInside } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { isModification } from '../names/references';
import type { PerlSymbol } from '../names/symbols';
import { openingsOf } from './calls';
import { Reach } from './search';
import { commands, unseenCode } from './unseenCode';

/** The places that may change a file, take from standard input, or change where a line ends. */
const disturbances = memoize((model: Model) => {
  const changesFiles = ({ name, opening }: IoCall): boolean =>
    opening
      ? opening.kind !== 'directory' && (opening.mode?.writes ?? true)
      : /truncate|copy|cp|spew|append/.test(name);
  const separators = model.names.symbols.findGlobal('$', '/')?.references.filter(isModification) ?? [];
  return new Reach(model, [
    ...model.calls.filter(changesFiles).map(({ node }) => node),
    ...commands(model),
    ...separators,
  ]);
});

const mentionsOf = memoize((model: Model) => memoize(({ references }: PerlSymbol) => new Reach(model, references)));

/** Whether it may matter to the body of a loop that all the lines were read before it began. */
export function mayAffectItsInput(model: Model, read: IoCall, body: Node): boolean {
  const symbol = read.handle?.symbol;
  const paths = new Set(openingsOf(read).map(({ target }) => target?.key));
  const sharesInput = (node: Node): boolean => {
    const call = model.callAt(node);
    if (call?.name === 'readline') return !call.handle || !read.handle;
    return call?.access === 'write' && openingsOf(call).some(({ target }) => paths.has(target?.key));
  };
  // What an early exit leaves unread is there for the next read, or for the command on a pipe to choke on.
  const leaves = (node: Node): boolean =>
    isCallOf(node, 'last', 'goto', 'return') &&
    (node.args.length > 0 || node.name !== 'last' || !contains(body, loopAround(node) ?? body));
  const isLastUseOfFile =
    openingsOf(read).some(
      ({ kind, uses }) => kind === 'file' && uses.every((it) => it === read || it.name === 'close'),
    ) && !loopAround(read.node);
  return (
    (symbol !== undefined && mentionsOf(model)(symbol).isInside(body)) ||
    disturbances(model).isInside(body) ||
    unseenCode(model).any.isInside(body) ||
    findInside(body, (it) => sharesInput(it) || (!isLastUseOfFile && leaves(it))) !== undefined
  );
}
