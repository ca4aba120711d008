import { memoize } from '../../common/collections';
import { isKnownModule } from '../../reference/modules';
import { isWholeStatement, statementOf, subAround } from '../../syntax/position';
import { hasSwitch } from '../../syntax/switches';
import type { Expression, Node } from '../../syntax/tree';
import { codingAfterBinmode, dataOf, sinkOf } from '../effects/data';
import { packedBy } from '../facts/bytes';
import { encoding, type Coding, type Sink } from '../facts/encoding';
import type { IoCall, Opening } from '../facts/ioCall';
import { Value, piecesOf } from '../facts/value';
import { Model } from '../model';
import { rowOf } from '../names/rows';
import type { PerlSymbol } from '../names/symbols';
import { openingsOf } from './calls';
import { callsByHandle } from './handles';
import { precedes, runsBefore } from './order';
import { quotedCode } from './search';
import { isUnseenFunction, sharesPackage } from './unseenCode';

// Which data goes where: decoded text or bytes, to what takes the one or the other.

/** The calls on a handle's variable, if it is used in no other way. */
const allCallsOn = memoize((model: Model) =>
  memoize(({ references, hasHiddenUses }: PerlSymbol): IoCall[] | undefined => {
    const calls = references.map((it) => callsByHandle(model).get(it.parent?.kind === 'declaration' ? it.parent : it));
    return hasHiddenUses || calls.includes(undefined) ? undefined : (calls as IoCall[]);
  }),
);

const soleOpenings = memoize((model: Model) =>
  memoize((symbol: PerlSymbol): Record<'read' | 'write', Opening | undefined> => {
    const calls = allCallsOn(model)(symbol) ?? [];
    const isUnchanged = !calls.some(({ name }) => name === 'binmode' || name.includes('::'));
    const soleOf = (way: 'reads' | 'writes'): Opening | undefined => {
      const [first, ...others] = calls.flatMap(({ opening }) =>
        opening && (opening.mode?.[way] ?? way === 'reads') ? opening : [],
      );
      const isAlike = others.every(
        ({ kind, layers, coding }) => kind === first?.kind && layers === first.layers && coding === first.coding,
      );
      return isUnchanged && isAlike ? first : undefined;
    };
    return { read: soleOf('reads'), write: soleOf('writes') };
  }),
);

/** The open of a handle that subs share, if all its opens are alike and nothing changes its layers. */
export function unchangedOpeningOf(model: Model, { handle, access }: IoCall): Opening | undefined {
  return access && handle?.symbol?.isShared ? soleOpenings(model)(handle.symbol)[access] : undefined;
}

/** Whether no code but the file's own can have set up a standard handle, or have had its literals decoded. */
export const isOnItsOwn = memoize(
  (model: Model): boolean =>
    !sharesPackage(model) &&
    !model.names.definesAtRunTime &&
    !model.names.namedTerms.some(
      (it) =>
        it.kind === 'call' &&
        !model.names.moduleOf(it.name, it.start) &&
        !rowOf(model.names, it) &&
        isUnseenFunction(model, it),
    ) &&
    model.names.regions.every(({ packageName }) => packageName === 'main') &&
    [...model.names.modules].every((it) => /^v?\d/.test(it) || isKnownModule(it)),
);

const changesStreams = memoize(
  (model: Model): boolean =>
    hasSwitch(model.tree, 'C') ||
    model.names.standardLayers === 'unknown' ||
    model.callsTo('binmode').some((it) => openingsOf(it).length === 0 && !it.handle?.symbol?.name.startsWith('*')),
);

const selectsOther = memoize((model: Model) =>
  model.callsTo('select').some(({ handle }) => handle && !handle.symbol?.name.startsWith('*STD')),
);

/** The calls that open a standard handle anew or set its layers, and the subs in which it is another by `local`. */
const setupsOf = memoize((model: Model) =>
  memoize(({ references }: PerlSymbol) => {
    const localIn = new Set(
      references.filter(({ parent }) => parent?.kind === 'declaration' || parent?.kind === 'assignment').map(subAround),
    );
    const calls = references.flatMap((it) => callsByHandle(model).get(it) ?? []);
    return {
      localIn,
      calls: calls.filter(({ name, opening, sub }) => (opening ?? name === 'binmode') && !localIn.has(sub)),
    };
  }),
);

export interface Layering {
  takes: Coding;
  /** The open or the `binmode` that makes it so. */
  by: Node | undefined;
}

function layeringOfStream(model: Model, name: string, at: Node): Layering | undefined {
  const symbol = model.names.symbols.findGlobal('*', name);
  const { calls: setups = [], localIn } = symbol ? setupsOf(model)(symbol) : {};
  const usual = model.names.standardLayers === 'text' ? 'text' : 'plain';
  if (changesStreams(model) || localIn?.has(undefined) || localIn?.has(subAround(at))) return undefined;
  if (setups.length > MAX_SETUPS || setups.some(({ opening }) => opening)) return undefined;
  if (setups.length === 0) return { takes: usual, by: undefined };
  const before = setups.findLast(({ node }) => precedes(model, node, at));
  const isUnconditional = ({ node, sub }: IoCall): boolean =>
    isWholeStatement(node) && statementOf(node).parent === (sub?.body ?? model.tree.root);
  const agree = new Set(setups.map((it) => codingAfterBinmode(it, usual))).size === 1;
  const elsewhere = agree ? setups.find((it) => it.sub !== subAround(at) && isUnconditional(it)) : undefined;
  // Unless all agree, a sub may have set it up anew in between.
  const isLast =
    before && runsBefore(model, before.node, at) && (agree || setups.every(({ sub }) => sub === before.sub));
  const setup = isLast ? before : elsewhere;
  const takes = setup && codingAfterBinmode(setup, usual);
  return setup && takes ? { takes, by: setup.node } : undefined;
}

const MAX_SETUPS = 20;

/** What the handle of a call takes and gives. */
export function layeringOf(model: Model, call: IoCall, sink = sinkOf(call)): Layering | undefined {
  if (sink?.stream)
    return !call.handle && selectsOther(model) ? undefined : layeringOfStream(model, sink.stream, call.node);
  const opening = openingsOf(call)[0] ?? unchangedOpeningOf(model, call);
  const takes = sink?.takes ?? call.handle?.state?.coding ?? unchangedOpeningOf(model, call)?.coding;
  const binmode = opening?.uses.findLast(({ name, node }) => name === 'binmode' && node.start < call.node.start);
  return takes && { takes, by: binmode?.node ?? opening?.node };
}

export interface Transfer {
  call: IoCall;
  node: Expression;
  value: Value;
  sink: Sink;
}

/** Each piece of data that a call writes or converts, itself or through a sub. */
export const transfers = memoize((model: Model): Transfer[] =>
  model.calls.flatMap((call): Transfer[] => {
    const sink = call.access === 'write' || call.row.takes ? sinkOf(call) : undefined;
    return sink
      ? dataOf(call).map(({ node, value }) => ({ call, node, value, sink }))
      : (call.handed?.map((it) => ({ ...it, call })) ?? []);
  }),
);

export interface Data {
  kind: Coding;
  by: Node | undefined;
  /** For a literal, the character that shows its kind. */
  character?: string;
}

/** What a value is, by the first of its pieces that tells. */
export function dataIn(model: Model, { value, node }: Transfer): Data | undefined {
  for (const piece of piecesOf(value)) {
    const { kind, by } = piece.get(encoding) ?? {};
    const packed = piece.get(packedBy);
    if (piece.text !== undefined) {
      const literal = literalData(model, piece.text, node);
      if (literal) return literal;
    } else if (packed ?? (kind && kind !== 'either' && !piece.isWord))
      return { kind: packed ? 'bytes' : (kind as Coding), by: packed ?? by };
  }
  return undefined;
}

const writtenCharacters = memoize((model: Model) => new Set(quotedCode(model).match(/[^\0-\x7f]/gu)));

/** A character that is written out is text only under `use utf8`. One that is given by its number is text above 255. */
function literalData(model: Model, text: string, at: Node): Data | undefined {
  // A lone surrogate stands for a byte of a file that is not UTF-8.
  const [character] = /[^\0-\x7f\ud800-\udfff]/u.exec(text) ?? [];
  if (character === undefined) return undefined;
  if (!writtenCharacters(model).has(character))
    return character > '\xff' ? { kind: 'text', by: undefined, character } : undefined;
  const pragma = model.names.uses.findLast(({ module, start }) => module === 'utf8' && start < at.start);
  if (pragma) return pragma.keyword === 'use' ? { kind: 'text', by: pragma, character } : undefined;
  return isOnItsOwn(model) ? { kind: 'bytes', by: undefined, character } : undefined;
}

export interface KnownTransfer extends Transfer {
  data: Data;
  layering: Layering;
}

/** The transfers of which both sides are known. */
export const knownTransfers = memoize((model: Model): KnownTransfer[] =>
  transfers(model).flatMap((transfer) => {
    const data = dataIn(model, transfer);
    const layering = data && layeringOf(model, transfer.call, transfer.sink);
    return data && layering ? { ...transfer, data, layering } : [];
  }),
);

export { mayBeTranslated } from '../effects/data';
