import type { Binary, Block, Expression, Pattern } from '../../syntax/tree';
import { findInside, literalText, unwrap } from '../../syntax/walk';
import type { IoCall } from '../ioCall';
import type { PerlSymbol } from '../names/symbols';
import { BOTH_DOTS, DOT, DOT_DOT, numeric, scalar, unknown, type Value } from '../value';
import { restoreLocals, runBlock } from './control';
import { evaluate, symbolOf } from './evaluate';
import type { Flow } from './flow';
import { join } from './join';
import { acceptsOnlyWords, dotsMatchedBy, seeksUnsafeCharacters } from './patterns';
import { Junction, type State } from './state';

/** The states after a condition, for each way that it can come out. */
export interface Fork {
  whenTrue: State;
  whenFalse: State;
  value: Value;
}

export function branch(flow: Flow, condition: Expression): Fork {
  const node = unwrap(condition);
  if (node.kind === 'logical') return branchOnLogical(flow, node);
  if (node.kind === 'unary' && (node.operator === '!' || node.operator === 'not')) {
    const { whenTrue, whenFalse } = branch(flow, node.operand);
    return { whenTrue: whenFalse, whenFalse: whenTrue, value: numeric() };
  }
  const value = evaluate(flow, node);
  const after = flow.state;
  learn(flow, node, true);
  const whenTrue = flow.state;
  flow.state = after;
  learn(flow, node, false);
  return { whenTrue, whenFalse: flow.state, value };
}

export function branchOnBlock(flow: Flow, block: Block): Fork {
  const last = block.statements.at(-1);
  if (last?.kind !== 'statement') {
    const value = runBlock(flow, block);
    excludeDots(flow, flow.read(flow.analysis.topic), BOTH_DOTS);
    return { whenTrue: flow.state, whenFalse: flow.state, value };
  }
  const mark = flow.localized.length;
  runBlock(flow, { ...block, statements: block.statements.slice(0, -1) });
  const fork = branch(flow, last.expression);
  restoreLocals(flow, mark);
  return fork;
}

function branchOnLogical(flow: Flow, node: Binary): Fork {
  const isAnd = node.operator === 'and' || node.operator === '&&';
  const cutShort = new Junction();
  let value: Value | undefined;
  for (const operand of node.operands) {
    const fork = branch(flow, operand);
    const isLast = operand === node.operands[node.operands.length - 1];
    const decides = isAnd ? fork.whenFalse : fork.whenTrue;
    if (decides.isReachable && (isLast || !isAnd)) {
      const own = isLast ? fork.value : scalar(fork.value);
      value = value ? join(value, own) : own;
    }
    cutShort.add(decides);
    flow.state = isAnd ? fork.whenTrue : fork.whenFalse;
  }
  const ranThrough = flow.state;
  const decided = cutShort.meet(ranThrough.unreachable());
  value ??= unknown();
  return isAnd
    ? { whenTrue: ranThrough, whenFalse: decided, value }
    : { whenTrue: decided, whenFalse: ranThrough, value };
}

/** Adds to the state what follows from one simple condition being true, or false. */
function learn(flow: Flow, node: Expression, isTrue: boolean): void {
  const call = flow.lastCall?.node === node ? flow.lastCall : undefined;
  if (isTrue) learnOfOpen(flow, node.kind === 'assignment' ? unwrap(node.value) : node);
  if (call && call.name !== '&') {
    learnFromCall(flow, call, isTrue);
  } else if (node.kind === 'pattern') {
    learnFromMatch(flow, flow.analysis.topic, node, isTrue);
  } else if (node.kind === 'binary' && node.operands[1].kind === 'pattern') {
    const subject = symbolOf(flow, node.operands[0]);
    if (subject) learnFromMatch(flow, subject, node.operands[1], isTrue === (node.operator === '=~'));
    else assumeFiltered(flow, node);
  } else if (node.kind === 'binary' && (node.operator === 'eq' || node.operator === 'ne')) {
    learnFromComparison(flow, node, isTrue === (node.operator === 'eq'));
  } else if (
    node.kind !== 'assignment' &&
    node.kind !== 'variable' &&
    !(node.kind === 'call' && node.name === 'defined')
  ) {
    assumeFiltered(flow, node);
  }
}

function learnOfOpen(flow: Flow, node: Expression): void {
  const call = flow.lastCall;
  const symbol = call?.node === node && call.opening ? call.handle?.symbol : undefined;
  const value = symbol && flow.state.get(symbol.slot);
  if (symbol && value?.handle) flow.refine(symbol, value.with({ handle: { ...value.handle, mayBeClosed: undefined } }));
}

const MAKES_DIRECTORY = new Set(['mkdir', 'opendir', 'File::Path::make_path', 'File::Path::mkpath']);

function learnFromCall(flow: Flow, { name, node, paths, handle }: IoCall, isTrue: boolean): void {
  const lastPath = handle?.value.rare?.lastPath;
  for (const value of lastPath ? [lastPath] : paths.map((path) => path.value)) {
    const test = name === 'Path::Tiny::is_dir' ? '-d' : name === 'Path::Tiny::exists' ? '-e' : name;
    if (test === '-d') flow.noteFile(value.key, { isDirectory: isTrue ? node : undefined });
    else if (test === '-l' && isTrue) flow.noteFile(value.key, { isLink: node });
    else if ((test === '-e' || test === '-f') && !isTrue)
      flow.noteFile(value.key, { isAbsent: node, isDirectory: undefined });
    else if (test === '-f' || (MAKES_DIRECTORY.has(test) && !isTrue))
      flow.noteFile(value.key, { isDirectory: undefined });
    // A test of age or ownership may well be what keeps `.` and `..` out.
    const keepsDots = isTrue ? /^-[derwx]$/.test(test) : /^-[fl]$/.test(test);
    if (!keepsDots && test.startsWith('-')) excludeDots(flow, value, BOTH_DOTS);
  }
}

function learnFromMatch(flow: Flow, subject: PerlSymbol, pattern: Pattern, isMatch: boolean): void {
  const value = flow.state.get(subject.slot);
  if (!value || pattern.operator !== 'm') return;
  const text = flow.analysis.tree.text.slice(pattern.body.start, pattern.body.end);
  if (value.rare?.entry) {
    const canTell = pattern.interpolated.length === 0 && !value.rare.entry.hasDirectoryBefore;
    const matched = canTell ? dotsMatchedBy(text, pattern.flags) : undefined;
    excludeDots(flow, value, matched === undefined ? BOTH_DOTS : isMatch ? BOTH_DOTS & ~matched : matched);
  }
  if (isMatch && acceptsOnlyWords(text)) flow.refine(subject, value.with({ isWord: true }));
  else if (value.outside && !isMatch && /^\[|^\\[sW]$/.test(text) && seeksUnsafeCharacters(text)) {
    flow.refine(subject, value.with({ outside: undefined, isWord: /^\[\^|^\\W/.test(text) }));
  }
}

function learnFromComparison(flow: Flow, node: Binary, isEqual: boolean): void {
  const [left, right] = node.operands;
  const text = literalText(right) ?? literalText(left);
  const symbol = symbolOf(flow, left) ?? symbolOf(flow, right);
  const value = symbol && flow.state.get(symbol.slot);
  if (text === undefined || !value || value.rare?.entry?.hasDirectoryBefore) {
    assumeFiltered(flow, node);
    return;
  }
  const dots = text === '.' ? DOT : text === '..' ? DOT_DOT : 0;
  excludeDots(flow, value, isEqual ? BOTH_DOTS & ~dots : dots);
  if (isEqual && value.outside && /^[\w.-]*$/.test(text)) flow.refine(symbol, value.with({ isWord: true }));
}

/** A test that is not understood may be the one that keeps `.` and `..` out. */
function assumeFiltered(flow: Flow, node: Expression): void {
  if (!flow.analysis.hasListings) return;
  findInside(node, (inner) => {
    const value = inner.kind === 'variable' ? flow.state.get(inner.slot) : undefined;
    if (value) excludeDots(flow, value, BOTH_DOTS);
    return false;
  });
}

function excludeDots(flow: Flow, value: Value, dots: number): void {
  const entry = value.rare?.entry;
  if (entry && dots) flow.noteFile(entry.key, { excludedDots: (flow.fileFacts(entry.key).excludedDots ?? 0) | dots });
}
