import { addTo, memoize } from '../../common/collections';
import { subAround } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { contains, literalText } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import {
  afterScreen,
  fromStranger,
  leavesFolder,
  runsCommand,
  untrusted,
  untrustedAt,
  type Attempt,
  type Untrusted,
} from '../facts/untrusted';
import { Value, piecesOf } from '../facts/value';
import { Model } from '../model';
import { ROW_NAMES } from '../names/rows';
import { screenAt } from '../names/screens';
import { quoteAt } from './commands';
import { precedes } from './order';
import { nodesOf } from './search';
import { wayTo, type Way } from './way';

// Whether what a stranger sends can do harm at a call.

export interface Attack extends Untrusted {
  /** A text that gets through. */
  sent: string;
  way: Way;
}

/** For each name of a field, the elements and the calls that read it. */
const fieldMentions = memoize((model: Model) => {
  const mentions = new Map<string | undefined, Node[]>();
  for (const node of nodesOf(model, 'subscript')) addTo(mentions, literalText(node.index), node);
  for (const node of [...nodesOf(model, 'call'), ...nodesOf(model, 'method')])
    if (ROW_NAMES.has(node.name) && node.args.length === 1) addTo(mentions, literalText(node.args[0]), node);
  mentions.delete(undefined);
  return mentions;
});

const MAX_MENTIONS = 200;

/**
 * The walk follows one copy of a value. Code may as well test another, or the same field in a sub of its own, so a
 * screen that is sound by itself counts wherever it may run first.
 */
function isScreenedAside(
  model: Model,
  known: Untrusted,
  { carriers }: Way,
  call: Node,
  harms: (it: Untrusted) => boolean,
): boolean {
  const mentions = [
    ...(fieldMentions(model).get(known.field) ?? []),
    ...carriers.flatMap((it) =>
      it.kind === 'variable' && it.sigil === '$' ? model.names.symbols.of(it).references : [],
    ),
  ];
  return mentions.slice(0, MAX_MENTIONS).some((mention) => {
    const screen = contains(call, mention) ? undefined : screenAt(model.names, mention);
    if (!screen || harms(afterScreen(fromStranger(known.source, known.from), screen, mention))) return false;
    return subAround(mention) !== subAround(call) || precedes(model, mention, call);
  });
}

function attackOn(
  model: Model,
  call: IoCall,
  pieces: readonly Value[],
  harmsAt: (index: number) => (it: Attempt) => boolean,
): Attack | undefined {
  for (const [index, piece] of pieces.entries()) {
    const own = piece.get(untrusted);
    if (!own || piece.text !== undefined) continue;
    const attemptOf = (known: Untrusted): Attempt | undefined =>
      untrustedAt(pieces.with(index, piece.with(untrusted, known)), index)?.attempts.find(harmsAt(index));
    const sent = attemptOf(own)?.sent;
    if (sent === undefined) continue;
    const way = wayTo(model, own.source, call.node);
    if (!isScreenedAside(model, own, way, call.node, (it) => attemptOf(it) !== undefined)) return { ...own, sent, way };
  }
  return undefined;
}

export function attackOnPath(model: Model, call: IoCall, path: Value): Attack | undefined {
  return path.get(untrusted)?.attempts.some(leavesFolder)
    ? attackOn(model, call, piecesOf(path), () => leavesFolder)
    : undefined;
}

export function attackOnCommand(model: Model, call: IoCall, command: Value): Attack | undefined {
  const pieces = command.get(untrusted) ? piecesOf(command) : [];
  return attackOn(model, call, pieces, (index) => {
    const quote = quoteAt(pieces, index);
    return (attempt) => !pieces[index]?.isWord && runsCommand(attempt, quote);
  });
}
