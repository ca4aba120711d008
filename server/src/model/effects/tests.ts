// What a condition shows, on the path where it is true and on the other.
import { acceptsOnlyWords, seeksUnsafeCharacters } from '../../syntax/patterns';
import { isCallOf } from '../../syntax/position';
import type { Binary, Expression, Pattern } from '../../syntax/tree';
import { matchesText } from '../../syntax/trials';
import { findInside, literalText, unwrap } from '../../syntax/walk';
import { withoutMatchesOf } from '../facts/characters';
import { isFromCommandLine } from '../facts/commandLine';
import { equalTo } from '../facts/equality';
import { handleState } from '../facts/handle';
import { input, madeFrom } from '../facts/input';
import type { IoCall } from '../facts/ioCall';
import { lastStat } from '../facts/lastStat';
import { newlineOf } from '../facts/lineEnd';
import { BOTH_DOTS, DOT, DOT_DOT, listedName } from '../facts/listing';
import { origin } from '../facts/origin';
import { nothing, type Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { learnOfMember, showHarmless } from './checking';
import { showsDirectory } from './files';
import type { Flow } from './flow';
import { reachEnd } from './handles';
import { symbolOf, valueAt } from './places';
import { noteCase } from './steps';

/** Adds to the state what follows from one simple condition being true, or false. */
export function learn(flow: Flow, node: Expression, isTrue: boolean): void {
  const call = flow.lastCall?.node === node ? flow.lastCall : undefined;
  if (isTrue) learnOfOpen(flow, node.kind === 'assignment' ? unwrap(node.value) : node);
  else learnOfFalse(flow, node);
  if (call && call.name !== '&') {
    learnFromCall(flow, call, isTrue);
  } else if (node.kind === 'pattern') {
    learnFromMatch(flow, flow.special.topic, node, isTrue);
  } else if (node.kind === 'binary' && node.operands[1].kind === 'pattern') {
    const subject = symbolOf(flow, node.operands[0]);
    const isMatch = isTrue === (node.operator === '=~');
    const { regex, operator } = node.operands[1];
    if (subject) learnFromMatch(flow, subject, node.operands[1], isMatch);
    else {
      if (operator === 'm' && (isMatch ? acceptsOnlyWords(regex) : seeksOneUnsafeCharacter(regex)))
        showHarmless(flow, node.operands[0]);
      assumeFiltered(flow, node);
    }
  } else if (node.kind === 'binary' && (node.operator === '=~' || node.operator === '!~')) {
    const subject = symbolOf(flow, node.operands[0]);
    const value = subject && flow.state.get(subject.slot);
    // A sub that holds its argument against a pattern which cannot be read may well be checking it.
    if (subject && value?.get(madeFrom) && isTrue === (node.operator === '=~')) flow.refine(subject, checked(value));
    assumeFiltered(flow, node);
  } else if (node.kind === 'binary' && (node.operator === 'eq' || node.operator === 'ne')) {
    learnFromComparison(flow, node, isTrue === (node.operator === 'eq'));
  } else if (
    node.kind !== 'assignment' &&
    node.kind !== 'variable' &&
    !(node.kind === 'call' && node.name === 'defined')
  ) {
    if (isTrue) learnOfMember(flow, node);
    assumeFiltered(flow, node);
  }
}

/** A read that is false has come to the end of its input. */
function learnOfFalse(flow: Flow, condition: Expression): void {
  const tested = isCallOf(condition, 'defined') && condition.args[0] ? unwrap(condition.args[0]) : condition;
  if (tested.kind === 'assignment') reachEnd(flow, unwrap(tested.value));
  const symbol = tested.kind === 'assignment' ? symbolOf(flow, tested.target) : undefined;
  if (symbol && newlineOf(flow.state.get(symbol.slot))) flow.refine(symbol, nothing(symbol.isList));
}

function learnOfOpen(flow: Flow, node: Expression): void {
  const call = flow.lastCall;
  const symbol = call?.node === node && call.opening ? call.handle?.symbol : undefined;
  const value = symbol && flow.peek(symbol);
  const state = value?.get(handleState);
  if (symbol && value && state) flow.refine(symbol, value.with(handleState, { ...state, mayBeClosed: undefined }));
}

function learnFromCall(flow: Flow, call: IoCall, isTrue: boolean): void {
  const { name: test, node, paths, handle } = call;
  const lastPath = handle?.value.get(lastStat)?.path;
  for (const value of lastPath ? [lastPath] : paths.map((path) => path.value)) {
    if (test === '-d') flow.noteFile(value.key, { isDirectory: isTrue ? node : undefined, isParent: undefined });
    else if (test === '-l') flow.noteFile(value.key, isTrue ? { isLink: node } : { isNoLink: node });
    else if ((test === '-e' || test === '-f') && !isTrue)
      flow.noteFile(value.key, { isAbsent: node, isDirectory: undefined, isParent: undefined });
    else if (test === '-f' || (showsDirectory(call) && !isTrue))
      flow.noteFile(value.key, { isDirectory: undefined, isParent: undefined });
    // A test of age or ownership may well be what keeps `.` and `..` out.
    const keepsDots = isTrue ? /^-[derwx]$/.test(test) : /^-[fl]$/.test(test);
    if (!keepsDots && test.startsWith('-')) excludeDots(flow, value, BOTH_DOTS);
  }
}

function learnFromMatch(flow: Flow, subject: PerlSymbol, pattern: Pattern, isMatch: boolean): void {
  const value = flow.state.get(subject.slot);
  if (!value || pattern.operator !== 'm') return;
  const text = pattern.regex;
  if (value.get(listedName)) {
    const canTell = pattern.interpolated.length === 0 && !value.get(listedName)?.hasDirectoryBefore;
    const [dot, dotDot] = ['.', '..'].map((name) => (canTell ? matchesText(text, pattern.flags, name) : undefined));
    const matched = dot === undefined ? undefined : (dot ? DOT : 0) | (dotDot ? DOT_DOT : 0);
    excludeDots(flow, value, matched === undefined ? BOTH_DOTS : isMatch ? BOTH_DOTS & ~matched : matched);
  }
  if (value.get(isFromCommandLine) && /^(?:\^|\\A)[[(?:\\]*\//.test(text))
    flow.refine(subject, value.with(isFromCommandLine, undefined));
  else if (isMatch && acceptsOnlyWords(text)) flow.refine(subject, value.copy({ isWord: true }));
  else if ((value.get(origin) ?? value.get(madeFrom)) && !isMatch && seeksOneUnsafeCharacter(text)) {
    flow.refine(subject, checked(value, /^\[\^|^\\W/.test(text)));
  } else if (!isMatch) {
    const narrowed = withoutMatchesOf(value, pattern);
    if (narrowed !== value) flow.refine(subject, narrowed);
  }
}

const seeksOneUnsafeCharacter = (regex: string): boolean => /^\[|^\\[sW]$/.test(regex) && seeksUnsafeCharacters(regex);

const checked = (value: Value, isWord = value.isWord): Value =>
  value.copy({ isWord }).set(origin, undefined).set(input, undefined).set(madeFrom, undefined);

function learnFromComparison(flow: Flow, node: Binary, isEqual: boolean): void {
  const [left, right] = node.operands;
  const text = literalText(right) ?? literalText(left);
  const symbol = symbolOf(flow, left) ?? symbolOf(flow, right);
  const value = symbol && flow.state.get(symbol.slot);
  const isThatWord = isEqual && text !== undefined && /^[\w.-]*$/.test(text);
  if (!symbol && isThatWord) showHarmless(flow, literalText(right) === undefined ? right : left);
  if (text === undefined || !value || value.get(listedName)?.hasDirectoryBefore) {
    assumeFiltered(flow, node);
    return;
  }
  if (isEqual) noteCase(flow, value, text);
  const dots = text === '.' ? DOT : text === '..' ? DOT_DOT : 0;
  excludeDots(flow, value, isEqual ? BOTH_DOTS & ~dots : dots);
  if (isThatWord && value.get(origin)) flow.refine(symbol, value.copy({ isWord: true }).set(equalTo, text));
  else if (isEqual && text === '-') flow.refine(symbol, value.with(equalTo, text));
}

/** A test that is not understood may be the one that keeps `.` and `..` out. */
function assumeFiltered(flow: Flow, node: Expression): void {
  if (!flow.hasListings) return;
  findInside(node, (inner) => {
    const value =
      inner.kind === 'variable' ? flow.state.get(inner.slot) : inner.kind === 'subscript' && valueAt(flow, inner);
    if (value) excludeDots(flow, value, BOTH_DOTS);
    return false;
  });
}

export function excludeDots(flow: Flow, value: Value, dots: number): void {
  const entry = value.get(listedName);
  if (entry && dots) flow.noteFile(entry.key, { excludedDots: (flow.fileFacts(entry.key).excludedDots ?? 0) | dots });
}
