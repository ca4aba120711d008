import { memoize } from '../../common/collections';
import { soundsLike } from '../../reference/guesses';
import { contextOf } from '../../syntax/context';
import { isCallOf } from '../../syntax/position';
import { expressionsIn, templateOf, textsIn, variablesIn, type Template } from '../../syntax/template';
import type { Expression, Node, Variable } from '../../syntax/tree';
import { allInside, closest, unwrap } from '../../syntax/walk';
import { lacks } from '../facts/characters';
import type { IoCall } from '../facts/ioCall';
import { origin } from '../facts/origin';
import { piecesOf } from '../facts/value';
import type { Model } from '../model';
import { isModification } from '../names/references';
import { rowOf } from '../names/rows';
import { sketchOf } from './calls';
import { openingsByHolder } from './handles';

// Questions about `glob` and `<...>`.

const handleSources = memoize(
  (model: Model) => new Set(model.calls.flatMap(({ handle }) => (handle ? [model.source(handle.node)] : []))),
);

/** The handle in angle brackets that Perl takes for a pattern. */
export function handleInAngles(model: Model, { node, args: [pattern] }: IoCall): string | undefined {
  if (node.kind !== 'glob' || !pattern) return undefined;
  const pieces = templateOf(node).filter((piece) => typeof piece !== 'string' || piece.trim() !== '');
  const [only] = pieces;
  const source = model.source(node.body).trim();
  if (pieces.length !== 1 || only === undefined) return undefined;
  if (typeof only === 'string')
    return /^STDIN$/.test(source) || (/^\w+$/.test(source) && handleSources(model).has(source)) ? source : undefined;
  if (!source.startsWith('$') || piecesOf(pattern.value).some(({ text }) => text?.trim())) return undefined;
  const plain = source.replace(/^\$\{(\w+)\}$/, '$$$1');
  if (source.includes('->') || handleSources(model).has(plain)) return plain;
  const clues = cluesTo(model, only);
  if (pattern.value.get(origin) || clues.some((clue) => clue.kind === 'text' && soundsLike(clue.value, 'pattern')))
    return undefined;
  const suggestsHandle = (clue: Node): boolean =>
    clue.kind === 'text'
      ? soundsLike(clue.value, 'handle')
      : clue.kind === 'variable' && (clue.sigil === '*' || holdsHandle(model, clue));
  return contextOf(node) === 'scalar' || clues.some(suggestsHandle) ? plain : undefined;
}

/** The keys and variables of an element, and those of the statements that fill its container. */
function cluesTo(model: Model, element: Expression): Node[] {
  const [container] = variablesIn(element);
  const references = container ? model.names.symbols.of(container).references.slice(0, 20) : [];
  const fills = references
    .filter(isModification)
    .flatMap((it) => closest(it, ({ kind }) => kind === 'assignment' || kind === 'call') ?? []);
  // Of a hash, the other keys say nothing about this one.
  const sources = [element, ...(container?.sigil === '%' ? [] : fills)];
  return sources.flatMap((source) => allInside(source, ({ kind }) => kind === 'text' || kind === 'variable'));
}

function holdsHandle(model: Model, variable: Variable): boolean {
  const isOpened =
    isCallOf(variable.parent?.parent, 'open', 'sysopen') && variable.parent.parent.args[0] === variable.parent;
  return isOpened || openingsByHolder(model).has(model.names.symbols.of(variable));
}

/** The calls that expand a pattern as the builtin does. */
export const globs = memoize((model: Model): IoCall[] =>
  model
    .callsTo('glob')
    .filter((call) => !model.names.moduleOf('glob', call.node.start) && !handleInAngles(model, call)),
);

export function patternOf({ node, args: [pattern] }: IoCall): Template {
  return !pattern || (pattern.node === node && node.kind !== 'glob') ? [] : templateOf(unwrap(pattern.node));
}

/** The folder that a constant pattern starts with, if that has a blank in it. */
export function folderWithBlank({ args: [pattern] }: IoCall): string | undefined {
  return /^[^*?[{'"\\\n]*\w +\w[^*?[{'"\\\n]*(?=\/)/.exec(pattern?.value.text ?? '')?.[0];
}

/** `README lib/*.pm` is two patterns, and `/srv/old logs/*` or `My Documents/*` hardly is. */
function isOneFolder({ projectContext }: Model, folder: string): boolean {
  return (
    projectContext.files.get(folder)?.kind === 'folder' ||
    /^(?:[A-Za-z]:)?~?\/[^.]* \w|(?:^|\/)[A-Z][a-z]+ [A-Z][a-z]+(?:\/|$)/.test(folder)
  );
}

/** Why a pattern may be split where that is not meant. */
export function accidentalSplit(model: Model, call: IoCall): 'newline' | 'blank' | 'value' | undefined {
  const folder = folderWithBlank(call);
  if (folder !== undefined && isOneFolder(model, folder)) return 'blank';
  const template = patternOf(call);
  const value = call.args[0]?.value;
  const written = textsIn(template).join('\0');
  // A path that a function joins is put together here as much as one in quotes is.
  const [only] = template;
  const joins = template.length === 1 && typeof only === 'object' && rowOf(model.names, only)?.gives === 'joined';
  if (joins) return /[*?[]/.test(sketchOf(value)) ? splitOfValue(call) : undefined;
  if (!value || written === '') return template.length > 1 && value ? splitOfValue(call) : undefined;
  const words = written.trim().split(/\s+/);
  if (written.trim().includes('\n') && !words.every((word) => /[*?[]|\w\.\w+$/.test(word))) return 'newline';
  // An array is joined with spaces so that each item is a pattern, and a named constant is the author's own text.
  const values = expressionsIn(template).filter((node) => node.kind !== 'word' || !/^[A-Z_\d]+$/.test(node.name));
  if (values.length === 0 || values.some((node) => 'sigil' in node && node.sigil === '@')) return undefined;
  return splitOfValue(call);
}

function splitOfValue(call: IoCall): 'blank' | 'value' | undefined {
  const pieces = call.args[0] ? piecesOf(call.args[0].value) : [];
  const blanksIn = (text: string): number => text.split(/\s/).length;
  let quote = '';
  let unquoted = '';
  for (const piece of pieces) {
    if (piece.text === undefined && quote === '' && !lacks(piece, ' ') && !piece.isEscaped) return 'value';
    for (const char of piece.text?.replace(/\\./gs, '') ?? '') {
      if (char === quote) quote = '';
      else if (quote === '' && (char === '"' || char === "'")) quote = char;
      else if (quote === '') unquoted += char;
    }
  }
  // A variable that is known to hold "My Documents" brings a blank that the pattern as written does not have.
  return blanksIn(unquoted.trim()) > blanksIn(textsIn(patternOf(call)).join('')) ? 'blank' : undefined;
}
