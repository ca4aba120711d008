import type { Model } from '../../model/model';
import { hasModeInPath, type Argument, type IoCall } from '../../model/queries/calls';
import { ENCODINGS, LAYERS } from '../../reference/layers';
import { readLayers, readMode, readTwoArgumentMode } from '../../reference/modeText';
import { C_MODES, MODES } from '../../reference/modes';
import type { Node, Quoted, Span } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import { describeEntry } from '../explain';
import { inlineCode } from '../markdown';
import type { Hover } from './hover';

/** The argument that a node is the text of, or a part of the text of. */
export function argumentAround(model: Model, node: Node): [IoCall, Argument] | undefined {
  const isPart = (part: Node, { parent } = part): boolean =>
    parent !== undefined &&
    (parent.kind === 'list' ||
      parent.kind === 'logical' ||
      (parent.kind === 'unary' && parent.operator === '-') ||
      (parent.kind === 'binary' && /^[.|+]$/.test(parent.operator)) ||
      (parent.kind === 'ternary' && parent.condition !== part));
  let whole = node;
  while (whole.parent && isPart(whole)) whole = whole.parent;
  const call = model.callAt(whole.parent);
  const argument = call?.args.find((it) => it.node === whole);
  return call && argument && [call, argument];
}

export function hoverOnMode(model: Model, node: Node, offset: number): Hover | undefined {
  if (node.kind !== 'string' && node.kind !== 'variable') return undefined;
  const [call, argument] = argumentAround(model, node) ?? [];
  const isTwoInOne = call?.opening && hasModeInPath(call) && argument === call.args.at(-1);
  if (node.kind === 'variable') {
    const isMode = argument?.node === node && argument.parameter === 'MODE' && !isTwoInOne;
    return isMode && call?.opening?.mode ? { span: node, markdown: describeEntry(call.opening.mode) } : undefined;
  }
  if (isTwoInOne && argument) return inTwoArguments(model, node, argument.node, offset);
  if (argument?.parameter === 'MODE') return inMode(model, node, offset, call?.name !== 'open');
  const use = closest(node, ({ kind }) => kind === 'use');
  const hasLayers = argument?.parameter === 'LAYERS' || (use?.kind === 'use' && use.module === 'open');
  return hasLayers ? inLayers(model, node.body, offset) : undefined;
}

const shifted = ({ start, end }: Span, by: number): Span => ({ start: start + by, end: end + by });

function inMode(model: Model, { body, end }: Quoted, offset: number, takesLetters: boolean): Hover | undefined {
  const text = model.source(body);
  const letters = takesLetters ? MODES.get(C_MODES.get(text) ?? '') : undefined;
  if (letters) return { span: body, markdown: describeEntry(letters, `IO::File takes ${inlineCode(text)} for this.`) };
  const read = readMode(text);
  if (read && /^\s*[<>+|]/.test(read.rest)) return undefined;
  const span = read && shifted(read.span, body.start);
  const isOnMode = span && (offset < span.end || (span.end === body.end && offset < end));
  if (read && isOnMode) return { span, markdown: describeEntry(read.mode) };
  return inLayers(model, { start: span?.end ?? body.start, end: body.end }, offset);
}

function inLayers(model: Model, span: Span, offset: number): Hover | undefined {
  const layer = readLayers(model.source(span)).find(
    ({ start, end }) => span.start + start <= offset && offset < span.start + end,
  );
  const entry = layer && LAYERS.get(layer.name);
  if (!layer || !entry) return undefined;
  const named = layer.argument.slice(1, -1).toLowerCase();
  const [name, purpose] = [...ENCODINGS].find(([encoding]) => encoding.toLowerCase() === named) ?? [];
  return { span: shifted(layer, span.start), markdown: describeEntry(entry, name && `\`${name}\`: ${purpose ?? ''}.`) };
}

/** In the string of a two-argument `open`, the mode is at its start, or a `|` at its end. */
function inTwoArguments(model: Model, string: Quoted, whole: Node, offset: number): Hover | undefined {
  const text = model.source(string.body);
  const chain = string.parent?.kind === 'binary' ? string.parent.operands : [string];
  const head = chain[0] === string ? /^\s*(?:\+?(?:<|>>?)(?:&=?)?|-\||\|-?)/.exec(text)?.[0] : undefined;
  const hasPipe = chain.at(-1) === string && text.trimEnd().endsWith('|');
  const pipe = string.body.start + text.trimEnd().length - 1;
  const isImplied = head === undefined && !hasPipe && whole === string && /^[\w./]/.test(text);
  const span = head
    ? { start: string.start, end: string.body.start + head.length }
    : hasPipe
      ? { start: pipe, end: string.end }
      : isImplied && string;
  const mode = readTwoArgumentMode(head ?? '', hasPipe ? '|' : '');
  if (!span || !mode || offset < span.start || offset >= span.end) return undefined;
  const note = isImplied
    ? 'A name with no mode is opened with this one.'
    : 'Here the mode shares a string with the name.';
  return { span, markdown: describeEntry(mode, note) };
}
