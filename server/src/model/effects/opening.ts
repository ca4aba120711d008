import { readMode, readTwoArgumentMode } from '../../reference/modeText';
import { C_MODES, MODES, type Mode } from '../../reference/modes';
import { contextOf } from '../../syntax/context';
import { concatenate } from '../facts/concatenate';
import { listOf } from '../facts/derive';
import { handleState, type HandleState } from '../facts/handle';
import { argumentFor, type Argument, type Description, type IoCall } from '../facts/ioCall';
import { items } from '../facts/items';
import { objectClass } from '../facts/objectClass';
import { inTemporaryFolder } from '../facts/temporaryName';
import { constant, numeric, piecesOf, unknown, type Value } from '../facts/value';
import { addPath } from './files';
import type { Flow } from './flow';
import { letEscape, store, storeInSymbol } from './places';

const PATH_TINY_MODES = new Map([
  ['Path::Tiny::openr', '<'],
  ['Path::Tiny::openw', '>'],
  ['Path::Tiny::opena', '>>'],
]);

export const OPENERS = new Set([
  'open',
  'sysopen',
  'opendir',
  'pipe',
  'IO::File::new',
  'IO::File::open',
  'File::Temp::new',
  'File::Temp::tempfile',
  ...PATH_TINY_MODES.keys(),
]);

const UNKNOWN: Description = { kind: 'unknown', mode: undefined, layers: undefined, target: undefined };

/** Describes an open, connects its handle, and gives its result. */
export function open(flow: Flow, call: IoCall): Value {
  if (call.name === 'pipe') {
    for (const { node } of call.args) store(flow, node, unknown());
    return numeric();
  }
  const description = describe(flow, call);
  const { openings } = flow;
  const opening = Object.assign(
    openings.get(call.node) ?? { node: call.node, uses: [], hasUnseenUses: false },
    description,
  );
  openings.set(call.node, opening);
  flow.found.descriptions.set(opening, description);
  call.opening = opening;
  const pathNode = argumentFor(call, 'PATH')?.node ?? call.args[1]?.node;
  if (opening.target && pathNode && (opening.kind === 'file' || opening.kind === 'directory')) {
    addPath(flow, call, { node: pathNode, value: opening.target, parameter: opening.mode?.creates ? 'TO' : 'PATH' });
  }
  if (opening.kind === 'pipe') flow.lastFork = call.node.start;
  const handle: HandleState = { openings: [opening], mayBeBinary: opening.layers !== '' || undefined };
  if (call.handle && !flow.names.isFatal(call.name, call.node.start)) handle.mayBeClosed = true;
  return connect(flow, call, handle, opening.target);
}

function connect(flow: Flow, call: IoCall, handle: HandleState, path: Value | undefined): Value {
  const { name, node } = call;
  if (name === 'File::Temp::new') return (path ?? unknown()).with(handleState, handle).set(objectClass, 'File::Temp');
  const value = unknown()
    .set(handleState, handle)
    .set(objectClass, name.startsWith('IO::File') ? 'IO::File' : undefined);
  if (name === 'File::Temp::tempfile') {
    return contextOf(node) === 'scalar' ? value : listOf(unknown()).set(items, [value, path ?? unknown()]);
  }
  if (!call.handle) return value;
  const { symbol, value: before } = call.handle;
  // A variable that holds a glob from elsewhere opens that glob, which others can use too.
  const isBorrowed = before.get(handleState)?.hasEscaped === true && symbol?.name.startsWith('$');
  if (symbol) storeInSymbol(flow, symbol, isBorrowed ? letEscape(flow, value) : value);
  else store(flow, call.handle.node, value);
  if (flow.useOf(before) && !symbol?.name.startsWith('$_[')) letEscape(flow, before);
  return numeric();
}

function describe(flow: Flow, call: IoCall): Description {
  const path = argumentFor(call, 'PATH');
  const mode = argumentFor(call, 'MODE');
  switch (call.name) {
    case 'opendir':
      return { ...UNKNOWN, kind: 'directory', target: path?.value };
    case 'sysopen':
      return {
        kind: 'file',
        mode: modeOfFlags(argumentFor(call, 'FLAGS')?.value.number),
        layers: '',
        target: path?.value,
      };
    case 'File::Temp::new':
    case 'File::Temp::tempfile':
      return { kind: 'file', mode: MODES.get('+>'), layers: undefined, target: temporaryPath(call) };
    case 'open':
      if (!mode) return UNKNOWN;
      return path ? describeThreeArguments(flow, mode.value, path) : describeTwoArguments(flow, mode.value);
    case 'IO::File::new':
    case 'IO::File::open': {
      if (!path) return UNKNOWN;
      if (!mode) return describeTwoArguments(flow, path.value);
      const { number, text = '' } = mode.value;
      if (number !== undefined) return { kind: 'file', mode: modeOfFlags(number), layers: '', target: path.value };
      const letters = C_MODES.get(text);
      return describeThreeArguments(flow, letters ? constant(letters) : mode.value, path);
    }
    default:
      return {
        kind: 'file',
        mode: MODES.get(PATH_TINY_MODES.get(call.name) ?? ''),
        layers: undefined,
        target: path?.value,
      };
  }
}

function describeThreeArguments(flow: Flow, modeValue: Value, path: Argument): Description {
  const written = readMode(piecesOf(modeValue)[0]?.text ?? '');
  const mode = written && !/^[<>+|]/.test(written.rest) ? written.mode : undefined;
  const layers = modeValue.text === undefined ? undefined : written?.rest.trim();
  const { value, node } = path;
  if (mode?.kind === 'duplicate') {
    letEscape(flow, value, node);
    return { kind: 'duplicate', mode, layers: undefined, target: undefined };
  }
  const isReference = value.source?.kind === 'unary' && value.source.operator === '\\';
  const isAnonymous = node.kind === 'call' && node.name === 'undef';
  if (isReference || isAnonymous) return { kind: isReference ? 'memory' : 'unknown', mode, layers, target: undefined };
  return { kind: mode?.kind ?? 'unknown', mode, layers, target: value };
}

function describeTwoArguments(flow: Flow, value: Value): Description {
  const pieces = [...piecesOf(value)];
  const head = pieces[0]?.text;
  const tail = pieces.at(-1)?.text;
  const mode = readTwoArgumentMode(head ?? '', tail ?? '');
  // A string that starts with an unknown value may hold any mode.
  const isCertain = mode?.name !== '<' || (head?.trim() ?? '') !== '';
  if (head !== undefined)
    pieces[0] = constant(
      (mode?.kind === 'pipe' ? head.replace(/^\s*(?:\|-?|-\|)/, '') : (readMode(head)?.rest ?? head)).trimStart(),
    );
  const last = pieces.at(-1);
  if (last?.text !== undefined)
    pieces[pieces.length - 1] = constant(last.text.replace(mode?.kind === 'pipe' ? /\s*\|?\s*$/ : /\s*$/, ''));
  const target = pieces.length === 1 && head === undefined ? value : concatenate(pieces);
  if (mode?.kind === 'duplicate') {
    const source = flow.names.symbols.findGlobal(
      '*',
      target.text ?? '',
      flow.names.regionAt(value.source?.start ?? 0).packageName,
    );
    const held = source && flow.state.get(source.slot);
    if (source && held) flow.write(source, letEscape(flow, held));
  }
  if (mode?.kind === 'duplicate' || target.text === '-')
    return { kind: 'duplicate', mode, layers: undefined, target: undefined };
  return { kind: mode?.kind ?? 'file', mode: isCertain ? mode : undefined, layers: '', target };
}

const O_CREAT = 64;
const O_TRUNC = 512;
const O_APPEND = 1024;

function modeOfFlags(flags: number | undefined): Mode | undefined {
  if (flags === undefined || (flags & 3) === 3) return undefined;
  const reads = (flags & 3) !== 1;
  const writes = (flags & 3) !== 0;
  const name = !writes ? '<' : flags & O_APPEND ? '>>' : reads && !(flags & O_TRUNC) ? '<' : '>';
  const nearest = MODES.get(reads && writes ? `+${name}` : name);
  return nearest && { ...nearest, creates: (flags & O_CREAT) !== 0, truncates: (flags & O_TRUNC) !== 0 };
}

/** File::Temp uses the system's folder unless it is given a directory, or a template without `TMPDIR`. */
export function temporaryPath({ node, args }: IoCall): Value {
  const keys = args.filter((_, i) => i % 2 === 0).map(({ value }) => value.text ?? '');
  const given = (name: string): Value | undefined =>
    args.find((_, i) => args[i - 1]?.value.text?.toUpperCase() === name)?.value;
  const isAskedFor = Boolean(given('TMPDIR')?.number) && !given('DIR');
  const isElsewhere = !isAskedFor && keys.some((key) => !/^(?:SUFFIX|UNLINK|CLEANUP|OPEN|EXLOCK|PERMS)$/i.test(key));
  return unknown({ isWord: true }).set(inTemporaryFolder, isElsewhere ? undefined : node);
}
