import { memoize } from '../../common/collections';
import { matchesText } from '../../syntax/trials';

import type { Pattern } from '../../syntax/tree';
import { keep, type Fact } from './fact';
import { Value, isWord } from './value';

/** The characters that rules ask after. A blank stands for any whitespace. */
const WATCHED = [' ', '%'];

/** Those of them that a text is known not to have, though it may have others that a word has not. */
export const absentCharacters: Fact<string> = {
  join: (a, b) => WATCHED.filter((it) => a.includes(it) && b.includes(it)).join(''),
  item: keep,
  returned: keep,
  shared: keep,
  exported: keep,
};

export const lacks = (value: Value, character: string): boolean =>
  isWord(value) || (value.get(absentCharacters)?.includes(character) ?? false);

const matchedBy = memoize(({ regex, flags, interpolated }: Pattern): string[] => {
  // One that needs more than a character, or needs it at an end, shows nothing.
  const isOfOneCharacter = interpolated.length === 0 && /^\(?(?:\[[^\]]*\]|\\?.)\+?\)?$/.test(regex);
  return isOfOneCharacter && /[% ]|\\[sW]|\[\^/.test(regex)
    ? WATCHED.filter((it) => matchesText(regex, flags, it))
    : [];
});

/** A text after a pattern has shown that it does not match, or after all its matches were taken out. */
export function withoutMatchesOf(value: Value, pattern: Pattern): Value {
  const matched = matchedBy(pattern);
  if (matched.length === 0) return value;
  const absent = WATCHED.filter((it) => value.get(absentCharacters)?.includes(it) === true || matched.includes(it));
  return value.with(absentCharacters, absent.join(''));
}
