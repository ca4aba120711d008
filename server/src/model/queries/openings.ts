import { LAYERS } from '../../reference/layers';
import { STANDARD_HANDLES } from '../../reference/variables';
import { isCallOf, isWholeStatement, statementOf } from '../../syntax/position';
import { templateOf, withoutMode, type Template } from '../../syntax/template';
import type { Quoted, Variable, Word } from '../../syntax/tree';
import { literalText, outermost, unwrap } from '../../syntax/walk';
import { argumentFor, hasModeInPath, type IoCall, type Opening } from '../facts/ioCall';
import { piecesOf } from '../facts/value';
import type { Model } from '../model';
import { misplacedOr } from './failure';

// Questions about the calls that open a handle.

export type OpenCall = IoCall & { opening: Opening };

export function opens(model: Model, ...names: string[]): OpenCall[] {
  return model.callsTo(...names).filter((call): call is OpenCall => call.opening !== undefined);
}

/** The opens by functions and methods of modules. */
export function moduleOpens(model: Model): OpenCall[] {
  return allOpens(model).filter(({ form }) => form !== 'builtin');
}

/** Of a path that the program chooses. */
function allOpens(model: Model): OpenCall[] {
  return model
    .callsWhere(({ opens }) => opens && !opens.isTemporary)
    .filter((call): call is OpenCall => call.opening !== undefined);
}

export function fileOpens(model: Model): OpenCall[] {
  return allOpens(model).filter(({ opening }) => opening.kind === 'file');
}

/** The path, or the command, of a call as it is written. */
export function writtenPath(call: IoCall): Template | undefined {
  if (hasModeInPath(call)) {
    const string = call.name === 'open' ? call.args[1] : argumentFor(call, 'PATH');
    return string && withoutMode(templateOf(string.node));
  }
  const node = argumentFor(call, 'PATH')?.node ?? call.paths[0]?.node;
  return node && (node === call.node ? undefined : templateOf(node));
}

/** The mode of a three-argument `open`, where it is written out. */
export function writtenMode(call: IoCall | undefined): { node: Quoted; text: string } | undefined {
  const node = call?.name === 'open' && call.args.length > 2 ? call.args[1]?.node : undefined;
  const text = literalText(node);
  return node?.kind === 'string' && text !== undefined ? { node, text } : undefined;
}

/** The handle of a call, if it is a bareword other than the standard ones. */
export function barewordOf(model: Model, { handle }: IoCall): Word | undefined {
  const node = handle && unwrap(handle.node);
  if (node?.kind !== 'word' || STANDARD_HANDLES.has(node.name.replace(/^(?:main)?::/, '').replace(/^std.*/, upper)))
    return undefined;
  const { names } = model;
  return names.subCalledBy(node) || names.constants.has(names.qualify(node.name, node.start)) ? undefined : node;
}

/** The bareword, the glob or the package variable of a call, by which other files can name its handle too. */
export function namedHandleOf(model: Model, call: IoCall): Word | Variable | undefined {
  const whole = call.handle && unwrap(call.handle.node);
  const node = whole?.kind === 'unary' && whole.operator === '\\' ? unwrap(whole.operand) : whole;
  if (node?.kind !== 'variable') return barewordOf(model, call);
  const symbol = model.names.symbols.of(node);
  return !symbol.isSpecial && model.names.symbols.keyOf(symbol) !== undefined ? node : undefined;
}

const upper = (text: string): string => text.toUpperCase();

const BINARY_EXTENSION =
  /\.(?:jpe?g|png|gif|bmp|tiff?|ico|webp|pdf|zip|t?gz|bz2|xz|tar|exe|dll|bin|mp[34]|wav|xlsx?|docx?)$/i;

export function hasBinaryName({ target }: Opening): boolean {
  return target !== undefined && BINARY_EXTENSION.test(piecesOf(target).at(-1)?.text ?? '');
}

export function isWritten({ uses }: Opening): boolean {
  return uses.some((use) => use.access === 'write');
}

export function isUsedBy({ uses }: Opening, ...names: string[]): boolean {
  return uses.some((use) => names.includes(use.name));
}

/** Whether a `flock` takes a lock, as opposed to releasing one. */
export function takesLock(call: IoCall): boolean {
  return call.name === 'flock' && ((argumentFor(call, 'OPERATION')?.value.number ?? 0) & 8) === 0;
}

/** The opens whose result is that of their sub, unchecked. */
export function returnedOpens(model: Model): OpenCall[] {
  return opens(model, 'open', 'sysopen', 'opendir').filter((call) => {
    const { sub, node } = call;
    const isLast = sub?.body?.statements.at(-1) === statementOf(node);
    const isResult = isLast && (isWholeStatement(node) || isCallOf(outermost(node).parent, 'return'));
    return isResult && !model.diesByItself(call) && !misplacedOr(model, call) && call.opening.kind !== 'memory';
  });
}

/** `open F, "<:utf8 $path"`: only a mode that has an argument of its own can have layers. */
export function hasLayerInPath(call: IoCall): boolean {
  const [head] =
    (call.name === 'open' && hasModeInPath(call) && call.opening?.kind === 'file' && writtenPath(call)) || [];
  return typeof head === 'string' && LAYERS.has(/^:\w+/.exec(head)?.[0] ?? '');
}
