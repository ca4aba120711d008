// The uses of a value that a newline at its end spoils. For an argument of the current sub, they go into its summary.
import { PRINTERS } from '../../reference/functions';
import { isCallOf } from '../../syntax/position';
import type { Binary, Expression, Node, Pattern, Subscript } from '../../syntax/tree';
import { concatenate } from '../facts/concatenate';
import { does, hasModeInPath, type IoCall, type LineHarm, type LineUse } from '../facts/ioCall';
import { doubted, lacksNewline, newlineOf, ON_A_PATH, SURE, type Newline } from '../facts/lineEnd';
import { piecesOf, type Value } from '../facts/value';
import { isModification } from '../names/references';
import type { Actual } from './actuals';
import type { Flow } from './flow';
import type { Input } from './inputs';
import { format } from './texts';

type Site = Pick<LineUse, 'node' | 'operand'> & Partial<Pick<LineUse, 'isAtEnd' | 'other' | 'isInCallee'>>;

function note(flow: Flow, harm: LineHarm, { source, doubt }: Newline, site: Site): void {
  if (flow.isRehearsal) return;
  if (typeof source !== 'number') {
    flow.found.lineUses.push({
      isAtEnd: true,
      other: undefined,
      isInCallee: false,
      ...site,
      harm,
      read: source,
      doubt,
    });
    return;
  }
  const use = flow.inputs[source];
  // Whether these do harm depends on more than the argument.
  if (
    !use ||
    /^(?:search|keys|joined|doubled|anchored)$/.test(harm) ||
    site.other?.text === '' ||
    use.lineHarm?.harm === 'expected'
  )
    return;
  if (harm === 'expected' || doubt < (use.lineHarm?.doubt ?? Infinity)) use.lineHarm = { harm, doubt };
}

export function useLineInCallee(
  flow: Flow,
  node: Expression,
  { node: operand, value, isWhole }: Actual,
  { harm, doubt }: NonNullable<Input['lineHarm']>,
): void {
  const newline = newlineOf(value);
  if (newline) note(flow, harm, doubted(newline, doubt), { node, operand, isInCallee: true, isAtEnd: isWhole });
}

const hasNewline = (value: Value): boolean =>
  value.pieces ? value.pieces.some(newlineOf) : newlineOf(value) !== undefined;

export function useLinesInCall(flow: Flow, call: IoCall): void {
  const { name, node, args, opening } = call;
  if (!args.some(({ value }) => hasNewline(value))) return;
  const isTrimmed = hasModeInPath(call);
  for (const { node: operand, value } of call.paths) {
    for (const piece of isTrimmed ? piecesOf(value).slice(0, -1) : piecesOf(value)) {
      const newline = newlineOf(piece);
      if (newline) note(flow, 'path', ofAnyItem(newline), { node, operand, isAtEnd: newlineOf(value) !== undefined });
    }
  }
  const values = args.map(({ value }) => value);
  if (PRINTERS.has(name)) usePrinted(flow, node, piecesOf(name === 'printf' ? format(values) : concatenate(values)));
  else if (does(call, 'run')) {
    const words = args.filter(({ parameter }) => parameter === 'COMMAND' || parameter === 'ARGUMENTS');
    useLinesInCommand(
      flow,
      node,
      words.map((it) => it.node),
      words.map((it) => it.value),
    );
  } else if (opening?.kind === 'pipe' && opening.target)
    useLinesInCommand(flow, node, [], name === 'open' && args.length > 3 ? values.slice(2) : [opening.target]);
}

function ofAnyItem(newline: Newline): Newline {
  return newline.items === 'all' ? newline : doubted(newline, ON_A_PATH);
}

function usePrinted(flow: Flow, node: Expression, pieces: readonly Value[]): void {
  pieces.forEach((piece, i) => {
    const newline = piece.isList ? undefined : newlineOf(piece);
    if (!newline) return;
    const after = pieces[i + 1]?.text ?? '';
    const hasTextBefore = /[^\n]$/.test(pieces[i - 1]?.text ?? '');
    // A quote closes only what was opened before.
    const goesOn =
      /^(?:[,.!?;:)\]](?![\w.])| [a-z(])/.test(after) ||
      (hasTextBefore && /^(?: [A-Z-]|'s\b|['"](?![\w.]))/.test(after));
    // Before text, a tab may be there to indent the next line.
    const isField = /^(?:\t|\|)(?:$|\S*\t)/.test(after);
    if (/^\r?\n(?!\r?\n)/.test(after)) note(flow, 'doubled', newline, { node, operand: undefined });
    else if (goesOn || isField) note(flow, goesOn ? 'sentence' : 'record', newline, { node, operand: undefined });
  });
}

function useLinesInCommand(flow: Flow, node: Expression, args: readonly Expression[], values: readonly Value[]): void {
  const [command] = values;
  if (values.length > 1) {
    values.forEach((value, i) => {
      const newline = newlineOf(value);
      // After `-c` or `-e` comes a program, which may end in one.
      if (newline && !/^-[ce]$/.test(values[i - 1]?.text ?? ''))
        note(flow, 'argument', ofAnyItem(newline), { node, operand: args[i] });
    });
    return;
  }
  let before = '';
  command?.pieces?.forEach((piece, i, pieces) => {
    const newline = piece.isEscaped ? undefined : newlineOf(piece);
    const after = pieces[i + 1]?.text;
    before += piece.text ?? 'x';
    if (!newline || after === undefined || after.startsWith('\n') || (after.trim() === '' && i + 2 === pieces.length))
      return;
    const isQuoted = /['"]/.test(before.replace(/\\.|'[^']*'|"[^"]*"/gs, ''));
    // A message, a subject or what `echo` is given is a text, which may well end in one.
    if (!isQuoted || !/(?:\s-[ms]|\b(?:echo|printf|logger)\b[^|;&]*)\s*['"][^'"]*$/.test(before))
      note(flow, isQuoted ? 'argument' : 'command', newline, { node, operand: undefined });
  });
}

/** `eq` and `ne`. */
export function compareTexts(flow: Flow, node: Binary, a: Value, b: Value): void {
  const isLeft = newlineOf(a) !== undefined;
  const newline = newlineOf(isLeft ? a : b);
  if (!newline) return;
  flow.found.meetsLines ||= typeof newline.source !== 'number';
  const other = isLeft ? b : a;
  if (newline.mayBeEmpty && other.text === '') return;
  const site = { node, operand: node.operands[isLeft ? 0 : 1], other };
  if (other.text !== undefined) note(flow, other.text.endsWith('\n') ? 'expected' : 'text', newline, site);
  else if (lacksNewline(other)) note(flow, 'value', newline, site);
}

/** A lookup fails where either the key or all the keys of the hash have a newline. */
export function lookUp(flow: Flow, node: Subscript, key: Value, keys: Value): void {
  const [wanted, stored] = [newlineOf(key), newlineOf(keys)];
  if (keys.isNothing || key.isList || isStoredAt(node)) return;
  if (wanted && lacksNewline(keys)) note(flow, 'key', wanted, { node, operand: node.index });
  else if (stored && stored.doubt !== ON_A_PATH && lacksNewline(key))
    note(flow, 'keys', stored, { node, operand: undefined, other: key });
}

function isStoredAt(node: Node): boolean {
  const { parent } = node;
  const holder = parent?.kind === 'statement' ? parent.parent?.parent : parent;
  return holder?.kind === 'dereference' ? isStoredAt(holder) : isModification(node) && !isCallOf(parent, 'delete');
}

export function useLineInPattern(flow: Flow, pattern: Pattern, part: Expression, value: Value, subject: Value): void {
  const newline = value.isList || pattern.flags.includes('x') ? undefined : newlineOf(value);
  if (!newline) return;
  const rest = flow.source({ start: part.end, end: pattern.body.end }).replace(/^\\E/, '');
  const site = { node: pattern, operand: undefined };
  // A text of many lines can go on after the newline.
  const goesOn = !/^(?:[)|$]|\\[szZn]|\.\*|$)/.test(rest) && !/[ms]/.test(pattern.flags);
  if (goesOn || lacksNewline(subject)) note(flow, 'pattern', newline, site);
  else if (rest === '' && !pattern.regex.startsWith('^')) note(flow, 'search', newline, site);
}

/** An array in a string. */
export function useJoinedLines(flow: Flow, node: Expression, list: Value): void {
  const newline = newlineOf(list);
  if (newline?.items === 'all' && newline.doubt === SURE) note(flow, 'joined', newline, { node, operand: undefined });
}

export function matchLine(flow: Flow, pattern: Pattern, subject: Value | undefined): void {
  const mark = flow.names.invisible?.kind === 'mark' ? newlineOf(subject) : undefined;
  if (mark && /^(?:\^|\\A)/.test(pattern.regex)) note(flow, 'anchored', mark, { node: pattern, operand: undefined });
}
