import type { Node } from '../../syntax/tree';
import { lacks } from '../facts/characters';
import { directory } from '../facts/directory';
import { does, type IoCall } from '../facts/ioCall';
import { origin } from '../facts/origin';
import { Value, isWord, piecesOf } from '../facts/value';
import { Model } from '../model';
import { attackOnCommand, type Attack } from './attacks';
import { sketchOf } from './calls';
import { programOf, quoteAt, shellCommandOf } from './commands';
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
  /** Whether it is a name that a user types or that a folder has, as opposed to data that the author may know. */
  isName: boolean;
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
    const splits = (piece: Value): boolean =>
      !lacks(piece, ' ') && quoteAt(piecesOf(command), piecesOf(command).indexOf(piece)) === '';
    const name = unsafe.find(
      (piece) => splits(piece) && startsName(command, piece) && givesNames(model, piece.get(origin)),
    );
    const outside = name ?? unsafe.find((piece) => piece.get(origin));
    const source = attack?.source ?? outside?.get(origin);
    const harm = {
      at: call,
      source,
      attack,
      mayHaveBlanks: (outside ? [outside] : unsafe).some(splits),
      isName: name !== undefined,
    };
    const isBuiltHere = call.form !== 'inner' || isBuiltAt(model, call, unsafe);
    const builder = isBuiltHere
      ? undefined
      : (call.through?.findLast((it) => found.has(it)) ?? externalCodeAt(model, call.node));
    const known = found.get(builder ?? call.node);
    if (known && source && weightOf(harm) > weightOf(known) && (known.at.node === call.node || isFree(call)))
      Object.assign(known, harm);
    else if (!known && (attack ?? unsafe.length > 0) && (isBuiltHere || source) && isFree(call))
      found.set(builder ?? call.node, { call, command, ...harm });
  }
  return [...found.values()];
}

const weightOf = ({ attack, isName, source }: Pick<UnsafeCommand, 'attack' | 'isName' | 'source'>): number =>
  (attack ?? isName) ? 2 : Number(source !== undefined);

/** A value inside a name, as in `run_$size.out`, is a label or a number, and seldom has a blank. */
function startsName(command: Value, piece: Value): boolean {
  const pieces = piecesOf(command);
  return pieces.some((it, i) => it === piece && !/[\w.-]$/.test((pieces[i - 1]?.text ?? '').replace(/\s-\w$/, ' ')));
}

function givesNames(model: Model, source: Node | undefined): boolean {
  const call = model.callAt(source);
  if (call?.name === 'readpipe') return /^(?:ls|find|pwd|dir)$/.test(programOf(call.args[0]?.value));
  return source !== undefined && !(call && does(call, 'read') && call.handle?.symbol?.name !== '*STDIN');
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
