// What a match, a substitution or a transliteration does.
import { memoize } from '../../common/collections';
import {
  kindsOfCaptures,
  needsMoreThanNewline,
  removesUnsafeCharacters,
  seeksIndent,
  sparesLineEnd,
  type Capture,
} from '../../syntax/patterns';
import type { Expression, Pattern } from '../../syntax/tree';
import { unwrap } from '../../syntax/walk';
import { absentCharacters, withoutMatchesOf } from '../facts/characters';
import { derived, listOf } from '../facts/derive';
import { EITHER, encoding } from '../facts/encoding';
import type { Argument } from '../facts/ioCall';
import { ABSENT, lacksNewline, lineEnd, newlineOf, type LineEnd } from '../facts/lineEnd';
import { origin } from '../facts/origin';
import { untrusted } from '../facts/untrusted';
import { holdsWord, isWord, numeric, unknown, type Value } from '../facts/value';
import { LAST_NAME, screenOf } from '../names/screens';
import { mayTakeWideCharacters } from './data';
import type { Flow } from './flow';
import { columnsIn, invisibleOutlives } from './invisibles';
import { store, storeInSymbol } from './places';
import { screened } from './screening';

const capturesIn = memoize(({ regex }: Pattern) => kindsOfCaptures(regex));

export const capturesOf = (pattern: Pattern | undefined): Capture[] => (pattern ? capturesIn(pattern) : []);

/** What `/(.*)/` captures, as scripts write it to quiet the taint checks: all of its subject, and no safer. */
export function wholeCapture({ regex }: Pattern, subject: Value | undefined): Value | undefined {
  return subject?.known && /^(?:\^|\\A)?\(\.[*+]\)(?:\$|\\z)?$/i.test(regex) ? derived(subject) : undefined;
}

export function match(pattern: Pattern, whole: Value | undefined): Value {
  if (whole) return listOf(whole);
  const isAssigned = (pattern.parent?.kind === 'binary' ? pattern.parent : pattern).parent?.kind === 'assignment';
  const captures = isAssigned ? capturesOf(pattern) : [];
  return listOf(
    captured(captures.includes('any') ? 'any' : captures.includes('blankless') ? 'blankless' : captures[0]),
  );
}

export function captured(kind: Capture = 'any'): Value {
  if (kind === 'word') return unknown({ isWord: true }).set(lineEnd, ABSENT);
  return unknown().set(absentCharacters, kind === 'blankless' ? ' ' : undefined);
}

export function substitute(
  flow: Flow,
  pattern: Pattern,
  subject: Expression | undefined,
  before: Value,
  put: Value | undefined,
): Value {
  const { operator, flags } = pattern;
  const isCleaned = operator === 'tr' ? flags.includes('c') : removesUnsafeCharacters(pattern.regex, flags);
  const after = isCleaned ? unknown() : derived(before);
  after.isEscaped = isCleaned;
  after.isWord = !isCleaned && holdsWord(before);
  if (put?.get(origin) && !isWord(put) && !put.isEscaped) {
    after.isWord = after.isEscaped = false;
    after.set(origin, put.get(origin));
  }
  const known =
    put?.get(untrusted) ?? (before.known && screened(flow, before, screenOf(pattern), pattern).get(untrusted));
  after.set(untrusted, known);
  if (after.known) after.set(encoding, mayTakeWideCharacters(pattern) ? EITHER : before.get(encoding));
  if (before.get(lineEnd)) after.set(lineEnd, endAfter(flow, pattern, before));
  // A doubled `%` does no harm in a format.
  const isGone = operator === 's' && flags.includes('g') && /^(?:%%|[^%\s])*$/.test(put?.text ?? ' ');
  after.set(absentCharacters, isGone ? withoutMatchesOf(unknown(), pattern).get(absentCharacters) : undefined);
  if (flags.includes('r')) return after;
  if (subject) store(flow, subject, after);
  else storeInSymbol(flow, flow.special.topic, after);
  return numeric();
}

function endAfter(flow: Flow, pattern: Pattern, before: Value): LineEnd | undefined {
  const { operator, flags, interpolated, replacement } = pattern;
  const text = pattern.regex;
  const put = replacement && replacement.kind !== 'block' ? flow.source(replacement.body) : '$';
  const newline = newlineOf(before);
  if (!newline) return /\\n|\n|\$/.test(put) ? undefined : before.get(lineEnd);
  const { invisible } = flow.names;
  if (invisible) return invisibleOutlives(invisible, pattern, text) ? before.get(lineEnd) : undefined;
  if (put === '' && /\\n|\\s[*+](?:\$|\\z)/.test(text) && !/^\^[^|]*$/.test(text)) return ABSENT;
  if (seeksIndent(text)) return { ...newline, mayBeEmpty: true };
  const isSpared =
    operator === 'tr'
      ? !flags.includes('c') && !/\\[^t\\/.-]|[^ -~\t]/.test(text)
      : interpolated.length === 0 && sparesLineEnd(text, flags);
  return isSpared ? before.get(lineEnd) : undefined;
}

/** The fields that `split` gives. The last has the newline of the text, unless that is a separator. */
export function splitText(flow: Flow, [separator, subject, limit]: readonly Argument[]): Value {
  const whole = subject?.value ?? flow.read(flow.special.topic);
  const node = separator && unwrap(separator.node);
  const isPlain = node?.kind === 'pattern' && node.interpolated.length === 0;
  const text = isPlain ? node.regex : node ? separator.value.text : ' ';
  const atSlashes = whole.known && !limit && node && text?.includes('/');
  const fields = listOf(derived(atSlashes ? screened(flow, whole, LAST_NAME, node) : whole));
  const atBlanks = /^(?:\\s[+*]?|\\n|\n|\\r\?\\n)$/.test(text ?? '') || (text === ' ' && !isPlain);
  if (atBlanks && !limit && !/n|\n/.test(text ?? '')) fields.set(absentCharacters, ' ');
  const { invisible } = flow.names;
  const marked = invisible?.kind === 'mark' ? newlineOf(whole) : undefined;
  if (marked) return text ? fields.set(lineEnd, { ...marked, items: 'first' }) : fields;
  if (invisible && !lacksNewline(whole) && /\\[rR]|\r/.test(text ?? '')) return fields;
  if (lacksNewline(whole) || (atBlanks && !limit)) return fields.set(lineEnd, ABSENT);
  const newline = newlineOf(whole);
  const count = limit?.value.number;
  const isKept =
    text !== undefined &&
    (atBlanks ? (count ?? 0) > 1 && !/n|\n/.test(text) : needsMoreThanNewline(text, isPlain ? node.flags : ''));
  if (!newline || !isKept) return fields;
  const columns = invisible && newline.items === 'all' && !limit ? columnsIn(invisible, newline, text) : undefined;
  return fields.set(lineEnd, { ...newline, items: 'last', limit: count ?? columns, isFull: columns !== undefined });
}
