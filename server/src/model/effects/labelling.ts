// Gives each value its label and its sources, as the walk of an audit meets it.
import { endsBlock } from '../../syntax/position';
import type { Expression, Node, Variable } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import { isFromCommandLine } from '../facts/commandLine';
import { handleState } from '../facts/handle';
import { input } from '../facts/input';
import { argumentFor } from '../facts/ioCall';
import { bitOf, hasOutside, label, sources, type Source } from '../facts/label';
import { isPathObject } from '../facts/objectClass';
import { origin } from '../facts/origin';
import { untrusted } from '../facts/untrusted';
import { constant, type Value } from '../facts/value';
import { isModification } from '../names/references';
import { rowOf } from '../names/rows';
import { staticPath } from '../names/staticPaths';
import type { PerlSymbol } from '../names/symbols';
import type { Flow } from './flow';

const NAMES = new Set<Node['kind']>(['variable', 'subscript', 'dereference']);
const MAX_LABEL = 60;

export function labelled(flow: Flow, node: Expression, given: Value): Value {
  if (given.isNothing || endsHere(node) || (given.get(handleState) && !isPathObject(given))) return given;
  const value = withSources(flow, node.kind === 'variable' ? settledText(flow, node, given) : given);
  const known = value.get(label);
  // No label outlasts the join with the round before, so a rehearsal needs none.
  if (value.text !== undefined || value.pieces || flow.isRehearsal) return value;
  // What only hands on a variable says no more than that does.
  if (known && !NAMES.has(node.kind)) return known.among ? value.with(label, { ...known, among: undefined }) : value;
  const text = textOf(flow, node);
  if (known?.text === text && known.symbol && !known.among && !known.words) return value;
  return value.with(label, {
    text,
    symbol: known?.symbol ?? (node.kind === 'variable' ? outerSymbolOf(flow, node) : undefined),
    words: value.isList ? known?.words : undefined,
    among: known?.among && isLoopVariable(flow, node) ? known.among : undefined,
    pattern:
      known?.pattern ?? (flow.lastCall?.node === node ? argumentFor(flow.lastCall, 'PATTERN')?.value : undefined),
  });
}

const PRINTS = new Set(['print', 'printf', 'say', 'die', 'warn']);
const TESTS = new Set(['defined', 'exists', 'length', 'ref']);
const COMPARISONS = new Set('== != < > <= >= <=> eq ne lt gt le ge cmp'.split(' '));

/** Most values are only printed, tested, dropped or looked up, and so become no part of a path. */
function endsHere(node: Node): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case 'string':
    case 'logical':
      return endsHere(parent);
    case 'binary':
      return COMPARISONS.has(parent.operator) || (parent.operator === '.' && endsHere(parent));
    case 'unary':
      return parent.operator === '!' || parent.operator === 'not';
    case 'branch':
    case 'ternary':
      return parent.condition === node;
    case 'subscript':
      return parent.index === node && !isModification(parent);
    case 'statement':
      return parent.parent?.kind === 'block' && !endsBlock(parent);
    case 'call':
      return TESTS.has(parent.name) || (PRINTS.has(parent.name) && parent.indirect !== node);
    default:
      return false;
  }
}

function textOf({ tree: { text } }: Flow, node: Expression): string {
  const { start, end } = node;
  // Most are plain variables, which need no tidying.
  if (node.kind === 'variable' && end - start === node.name.length + 1) return text.slice(start, end);
  const written = text.slice(start, Math.min(end, start + MAX_LABEL));
  const tidy = /\s|^.\{/.test(written) ? written.replace(/\s+/g, ' ').replace(/^([$@])\{(\w+)\}$/, '$1$2') : written;
  return end - start > MAX_LABEL ? `${tidy}...` : tidy;
}

function isLoopVariable({ names, special }: Flow, node: Expression): boolean {
  if (node.kind !== 'variable') return false;
  const symbol = names.symbols.of(node);
  const isItsLoop = (it: Node): boolean =>
    it.kind === 'foreach' &&
    (it.variable
      ? it.variable.end === symbol.references.find(({ start }) => start >= it.start)?.end
      : symbol === special.topic);
  return closest(node, isItsLoop) !== undefined;
}

function outerSymbolOf(flow: Flow, node: Variable): PerlSymbol | undefined {
  const symbol = flow.names.symbols.of(node);
  return flow.sub && !symbol.isSpecial && flow.isFromOutside(symbol) ? symbol : undefined;
}

/** A summary knows nothing of the variables around its sub, but the text may show one to be constant. */
function settledText(flow: Flow, node: Variable, value: Value): Value {
  const isOpen = value.text === undefined && !value.pieces && value.get(input) === undefined;
  const text = isOpen && outerSymbolOf(flow, node) ? staticPath(flow.names, node) : undefined;
  return text === undefined || text.includes('\0') ? value : constant(text);
}

function withSources(flow: Flow, value: Value): Value {
  const known = value.get(sources) ?? 0;
  // The origin of a value that has come far is only the call that it came through.
  if (value.text === undefined ? hasOutside(known) : known !== 0) return value;
  const source = value.text === undefined ? outsideSourceOf(flow, value) : 'constant';
  return source ? value.with(sources, known | bitOf(source)) : value;
}

const BY_VARIABLE = new Map<string, Source>([
  ['ENV', 'environment'],
  ['ARGV', 'argument'],
]);

function outsideSourceOf({ names }: Flow, value: Value): Source | undefined {
  const node = value.get(origin);
  if (value.get(untrusted)?.from === 'request') return 'request';
  if (value.get(isFromCommandLine)) return 'argument';
  if (!node) return undefined;
  const variable = node.kind === 'subscript' ? node.base : node;
  if (variable.kind === 'variable') return BY_VARIABLE.get(variable.name) ?? 'input';
  const gives = rowOf(names, node)?.gives;
  if (gives === 'options' || gives === 'letters') return 'argument';
  return gives === 'request' || gives === 'requestField' ? 'request' : 'input';
}
