// What a match, a substitution or a transliteration does.
import type { Expression, Pattern } from '../../syntax/tree';
import { derived, listOf } from '../facts/derive';
import { isWord, numeric, unknown, type Value } from '../facts/value';
import type { Flow } from './flow';
import { seeksUnsafeCharacters, wordCaptures } from './patterns';
import { store } from './places';

/** For each group of a pattern, whether it captures a word. */
export function capturesOf(flow: Flow, pattern: Pattern | undefined): boolean[] {
  if (!pattern) return [];
  const { captures } = flow.analysis;
  const known = captures.get(pattern) ?? wordCaptures(flow.source(pattern.body));
  captures.set(pattern, known);
  return known;
}

export function match(flow: Flow, pattern: Pattern): Value {
  const isAssigned = (pattern.parent?.kind === 'binary' ? pattern.parent : pattern).parent?.kind === 'assignment';
  const captures = isAssigned ? capturesOf(flow, pattern) : [];
  const groups = listOf(unknown());
  groups.isWord = captures.length > 0 && captures.every(Boolean);
  return groups;
}

export function substitute(flow: Flow, pattern: Pattern, subject: Expression | undefined, before: Value): Value {
  const { operator, flags } = pattern;
  const isCleaned =
    operator === 'tr' ? flags.includes('c') : flags.includes('g') && seeksUnsafeCharacters(flow.source(pattern.body));
  const after = isCleaned ? unknown() : derived(before);
  after.isEscaped = isCleaned;
  after.isWord = !isCleaned && isWord(before) && !before.isNothing;
  if (flags.includes('r')) return after;
  if (subject) store(flow, subject, after);
  else flow.write(flow.analysis.topic, after);
  return numeric();
}
