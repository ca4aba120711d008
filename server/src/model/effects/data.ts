import { PRINTERS } from '../../reference/functions';
import { dataThrough, isHarmlessEncoding } from '../../reference/layers';
import type { Parameter } from '../../reference/parameters';
import type { Pattern } from '../../syntax/tree';
import { areAlike } from '../facts/alike';
import { packedBy } from '../facts/bytes';
import { EITHER, encoding, type Coding, type Encoding, type Sink } from '../facts/encoding';
import { madeFrom, numbersIn } from '../facts/input';
import { argumentFor, type Argument, type Description, type IoCall, type Opening } from '../facts/ioCall';
import { piecesOf, Value } from '../facts/value';
import { Flow } from './flow';
import type { Operand } from './io';

// What calls make of text and of bytes, and which of the two they take.

const DATA = new Set<Parameter | undefined>(['LIST', 'DATA', 'VALUE', 'STRING', 'FORMAT']);

export const dataOf = ({ args }: IoCall): Argument[] => args.filter(({ parameter }) => DATA.has(parameter));

/** Whether a call is told something that its row does not allow for: options, or an encoding of its own. */
function isToldOtherwise({ row, args }: IoCall): boolean {
  if (row.goesByObject) return args[0]?.value.get(encoding)?.kind !== 'bytes';
  return args.some(({ node, value, parameter }) =>
    parameter === 'ENCODING'
      ? isHarmlessEncoding(value.text ?? '')
      : row.does !== undefined && (node.kind === 'anonymousHash' || /^utf-?8$/i.test(value.text ?? '')),
  );
}

export function sinkOf(call: IoCall): Sink | undefined {
  const { row, handle, name } = call;
  if (row.takes) {
    const converter = row.takes === 'text' ? 'encoder' : (row.makes ?? row.goesByObject) ? 'decoder' : 'digest';
    const what = row.does && row.does !== 'digest' ? 'file' : converter;
    return isToldOtherwise(call) ? undefined : { what, takes: row.takes };
  }
  if (!PRINTERS.has(name) && name !== 'syswrite') return undefined;
  const stream = handle ? /^\*(STD(?:OUT|ERR))$/.exec(handle.symbol?.name ?? '')?.[1] : 'STDOUT';
  if (stream) return { what: 'handle', takes: undefined, stream };
  const state = handle?.state?.isUncertain ? undefined : handle?.state;
  const isTextMode = state?.coding === 'plain' && !state.mayBeBinary && state.openings.every(mayBeTranslated);
  return { what: 'handle', takes: state?.coding, isTextMode };
}

/** An absolute Unix path shows a system where no line end is translated. */
export const mayBeTranslated = ({ kind, target }: Opening): boolean =>
  kind === 'file' && !(target && piecesOf(target)[0]?.text?.startsWith('/'));

/** Notes a sink for the inputs that go into a value as they are. */
function noteSink(flow: Flow, whole: Value, sink: Sink): void {
  for (const value of flow.isRehearsal ? [] : piecesOf(whole)) {
    for (const number of value.get(encoding) ? [] : numbersIn(value.get(madeFrom))) {
      const given = flow.inputs[number];
      if (given && given.escapesAt === undefined)
        given.sink = !given.sink || areAlike(given.sink, sink) ? sink : NOT_KNOWN;
    }
  }
}

const NOT_KNOWN: Sink = { what: 'handle', takes: undefined };

export function noteData(flow: Flow, call: IoCall): void {
  const given = (call.access === 'write' || call.row.takes) && call.args.some(({ value }) => value.get(madeFrom));
  const sink = given ? sinkOf(call) : undefined;
  if (sink) for (const { value } of dataOf(call)) noteSink(flow, value, sink);
}

/** What a sub does with the data of one call. */
export function handOn(flow: Flow, call: IoCall, { node, value }: Operand, sink: Sink): void {
  noteSink(flow, value, sink);
  if ((sink.takes ?? sink.stream) && (value.get(encoding)?.by ?? value.get(packedBy)))
    (call.handed ??= []).push({ node, value, sink });
}

/** What a read gives, by the layers of its handle. */
export function encodingOfRead(flow: Flow, { handle, node }: IoCall): Encoding | undefined {
  const isStandard = handle?.symbol?.name === '*STDIN' && flow.names.standardLayers === 'text' && !handle.state;
  const kind = isStandard ? 'text' : handle?.state?.isUncertain ? undefined : handle?.state?.coding;
  return kind && { kind, by: node };
}

export const isPlainText = (text: string): boolean => /^[\s -~]*$/.test(text);

/** What a function gives, by its row. */
export function encodingOfResult(call: IoCall): Encoding {
  const isAscii = dataOf(call).length > 0 && dataOf(call).every(({ value }) => isPlainText(value.text ?? '\0'));
  return call.row.makes && !isAscii && !isToldOtherwise(call) ? { kind: call.row.makes, by: call.node } : EITHER;
}

/** What the layers of an open make of the data. */
export function codingOfOpen(flow: Flow, call: IoCall, { layers }: Description): Coding | undefined {
  if (call.row.makes !== undefined || layers === undefined) return call.row.makes;
  const through = dataThrough(layers);
  const { hasDefaultLayers, defaultsToText } = flow.names.regionAt(call.node.start);
  if (through !== 'same') return through;
  if (/^#!.*\s-\w*C/.test(flow.tree.text.slice(0, 200))) return undefined;
  // A layer in the mode takes the place of the default ones, and those do not reach into a module.
  if (!hasDefaultLayers || layers !== '' || call.form !== 'builtin') return 'plain';
  return defaultsToText && call.name === 'open' ? 'text' : undefined;
}

export function codingAfterBinmode(call: IoCall, before: Coding | undefined): Coding | undefined {
  const layers = argumentFor(call, 'LAYERS');
  const through = !layers ? 'bytes' : layers.value.text === undefined ? undefined : dataThrough(layers.value.text);
  return through === 'same' ? before : through;
}

/** Whether a substitution may be what takes out, or escapes, the characters outside ASCII. */
export const mayTakeWideCharacters = ({ regex, flags, interpolated }: Pattern): boolean =>
  interpolated.length > 0 || flags.includes('c') || /\[\^|\\[xpPWNo0-3]|\[:\^|[^ -~\s]|^\(?\.\)?$/.test(regex);
