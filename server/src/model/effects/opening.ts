import { readMode, readTwoArgumentMode } from '../../reference/modeText';
import { C_MODES, MODES, type Mode } from '../../reference/modes';
import { contextOf } from '../../syntax/context';
import { concatenate } from '../facts/concatenate';
import { listOf } from '../facts/derive';
import { handleState, type HandleState } from '../facts/handle';
import { argumentFor, type Argument, type Description, type IoCall } from '../facts/ioCall';
import { items } from '../facts/items';
import { isPathObject, objectClass } from '../facts/objectClass';
import { inTemporaryFolder } from '../facts/temporaryName';
import { constant, numeric, piecesOf, unknown, type Value } from '../facts/value';
import { codingOfOpen } from './data';
import { addPath } from './files';
import type { Flow } from './flow';
import { letEscape, loseCopies } from './holders';
import { store, storeInSymbol } from './places';

const UNKNOWN: Description = { kind: 'unknown', mode: undefined, layers: undefined, target: undefined };

/** Describes an open, connects its handle, and gives its result. */
export function open(flow: Flow, call: IoCall): Value | undefined {
  const { opens } = call.row;
  // A class may make its object first, and open it later.
  if (!call.handle && !opens?.isTemporary && !argumentFor(call, 'PATH')) return undefined;
  const written = describe(flow, call);
  const description = { ...written, coding: codingOfOpen(flow, call, written) };
  const { openings } = flow;
  const opening = Object.assign(
    openings.get(call.node) ?? { node: call.node, uses: [], hasUnseenUses: false },
    description,
  );
  openings.set(call.node, opening);
  flow.found.descriptions.set(opening, description);
  call.opening = opening;
  const pathNode = argumentFor(call, 'PATH')?.node ?? call.args[1]?.node;
  // An audit lists an open of an unknown mode too, and a caller may know that.
  const isOfPath =
    opening.kind === 'file' || opening.kind === opens?.kind || (opening.kind === 'unknown' && flow.names.labelsValues);
  if (opening.target && pathNode && isOfPath && !opens?.isTemporary) {
    addPath(flow, call, { node: pathNode, value: opening.target, parameter: opening.mode?.creates ? 'TO' : 'PATH' });
  }
  if (opening.kind === 'pipe') flow.lastFork = call.node.start;
  const path = opening.kind === 'file' ? opening.target : undefined;
  const handle: HandleState = {
    openings: [opening],
    mayBeBinary: opening.layers !== '' || undefined,
    coding: description.coding,
    exhaustedBy: call.name === 'open' && opening.mode?.name === '+>>' ? call.node : undefined,
    path,
  };
  if (call.handle && !flow.names.isFatal(call.name, call.node.start)) handle.mayBeClosed = true;
  return connect(flow, call, handle, opening.target);
}

function connect(flow: Flow, call: IoCall, handle: HandleState, path: Value | undefined): Value {
  const { row, node } = call;
  if (row.deletesWithObject) return (path ?? unknown()).with(handleState, handle);
  const value = unknown().set(handleState, handle).set(objectClass, row.class);
  if (row.gives === 'handleAndPath') {
    return contextOf(node) === 'scalar' ? value : listOf(unknown()).set(items, [value, path ?? unknown()]);
  }
  if (!call.handle) return value;
  const { symbol, value: before } = call.handle;
  // A variable that holds a glob from elsewhere opens that glob, which others can use too.
  const old = before.get(handleState);
  const isBorrowed = (old?.hasEscaped ?? old?.isCopied) && symbol?.name.startsWith('$');
  if (old) loseCopies(flow, old);
  if (symbol) storeInSymbol(flow, symbol, isBorrowed ? letEscape(flow, value) : value);
  else store(flow, call.handle.node, value);

  return numeric();
}

function describe(flow: Flow, call: IoCall): Description {
  const path = argumentFor(call, 'PATH');
  const mode = argumentFor(call, 'MODE');
  const { kind, isTemporary, takesModeInPath, mode: usual = '' } = call.row.opens ?? {};
  if (isTemporary) return { kind: 'file', mode: MODES.get(usual), layers: undefined, target: temporaryPath(call) };
  if (kind === 'directory') return { ...UNKNOWN, kind, target: path?.value };
  const withFlags = (flags: Argument | undefined): Description => ({
    kind: 'file',
    mode: modeOfFlags(flags?.value.number),
    layers: '',
    target: path?.value,
  });
  if (call.name === 'sysopen') return withFlags(argumentFor(call, 'FLAGS'));
  if (call.name === 'open')
    return !mode
      ? UNKNOWN
      : path
        ? describeThreeArguments(flow, mode.value, path)
        : describeTwoArguments(flow, mode.value);
  if (!path) return UNKNOWN;
  if (mode && kind) return { ...describeThreeArguments(flow, mode.value, path), layers: undefined };
  if (mode?.value.number !== undefined) return withFlags(mode);
  const letters = C_MODES.get(mode?.value.text ?? '');
  if (mode) return describeThreeArguments(flow, letters ? constant(letters) : mode.value, path);
  // A stream may be laid over a handle or a string.
  const isPath = !path.value.get(handleState) || isPathObject(path.value);
  if (!isPath) letEscape(flow, path.value, path.node);
  const plain = takesModeInPath
    ? describeTwoArguments(flow, path.value)
    : { ...describeThreeArguments(flow, constant(usual), path), layers: undefined };
  return kind
    ? {
        ...plain,
        kind: plain.kind === 'pipe' ? 'pipe' : kind,
        layers: undefined,
        target: isPath ? plain.target : undefined,
      }
    : plain;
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
    const held = source && flow.peek(source);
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

/** Whether the file goes with the object that a call makes: unless its options say, or may say, otherwise. */
export function deletesItself({ row, args }: IoCall): true | undefined {
  const keepsFile = ({ value }: Argument, i: number): boolean =>
    value.isList || (/^(?:UNLINK|CLEANUP)$/i.test(value.text ?? '') && !args[i + 1]?.value.number);
  return (row.deletesWithObject && !args.some(keepsFile)) || undefined;
}
