import type { Node } from '../../syntax/tree';
import { lacks } from '../facts/characters';
import { directory } from '../facts/directory';
import type { IoCall } from '../facts/ioCall';
import { origin } from '../facts/origin';
import { Value, isWord, piecesOf } from '../facts/value';
import { Model } from '../model';
import { attackOnCommand, type Attack } from './attacks';
import { sketchOf } from './calls';
import { shellCommandOf } from './commands';
import { externalCodeAt } from './linking';

// The commands in which a shell reads a value, each at the place where it is best mended.

export interface UnsafeCommand {
  /** The call that puts the command together. */
  call: IoCall;
  command: Value;
  /** The same, or the first call that gives that sub a value from outside. */
  at: IoCall;
  /** Where that value comes from. */
  source: Node | undefined;
  attack: Attack | undefined;
  /** Whether a blank in it is still to be feared. */
  mayHaveBlanks: boolean;
}

export function unsafeCommands(model: Model): UnsafeCommand[] {
  const found = new Map<unknown, UnsafeCommand>();
  const taken = new Set<Node>();
  const isFree = ({ node }: IoCall): boolean => !taken.has(node) && Boolean(taken.add(node));
  const innermostFirst = model.effects
    .filter(shellCommandOf)
    .sort((a, b) => (a.through?.length ?? 0) - (b.through?.length ?? 0));
  for (const call of innermostFirst) {
    const command = shellCommandOf(call) as Value;
    const unsafe = argumentsOf(command).filter(isUnsafe);
    const attack = attackOnCommand(model, call, command);
    const outside = unsafe.find((piece) => piece.get(origin));
    const source = attack?.source ?? outside?.get(origin);
    const harm = {
      at: call,
      source,
      attack,
      mayHaveBlanks: (outside ? [outside] : unsafe).some((it) => !lacks(it, ' ')),
    };
    const isBuiltHere = call.form !== 'inner' || isBuiltAt(model, call, unsafe);
    const builder = isBuiltHere
      ? undefined
      : (call.through?.findLast((it) => found.has(it)) ?? externalCodeAt(model, call.node));
    const known = found.get(builder ?? call.node);
    if (known && source && !known.source && (known.at.node === call.node || isFree(call))) Object.assign(known, harm);
    else if (!known && (attack ?? unsafe.length > 0) && (isBuiltHere || source) && isFree(call))
      found.set(builder ?? call.node, { call, command, ...harm });
  }
  return [...found.values()];
}

/** Whether a sub is given a whole command, as opposed to a value for one. */
function isBuiltAt(model: Model, { node }: IoCall, unsafe: readonly Value[]): boolean {
  return (model.callAt(node)?.args ?? []).some(
    ({ value }) => /\s/.test(sketchOf(value)) && value.pieces?.some((it) => unsafe.some(({ key }) => key === it.key)),
  );
}

/** The pieces but those that name a program: at the start or after a `|`, perhaps in quotes. Its folder counts. */
function argumentsOf(command: Value): readonly Value[] {
  const pieces = piecesOf(command);
  const startsProgram = (text: string, i: number): boolean =>
    /^[^'"]*\s\|\s+["']?$/.test(text) || (i === 0 && /^\s*["']?$/.test(text));
  return pieces.filter((piece, i) =>
    i === 0 ? piece.get(directory) && pieces.length > 1 : !startsProgram(pieces[i - 1]?.text ?? 'x', i - 1),
  );
}

const isUnsafe = (piece: Value): boolean => piece.text === undefined && !piece.isEscaped && !isWord(piece);
