import type { PerlDocument } from '../document';
import { isWordLike, type Completion } from './item';

/**
 * An editor offers the words of the file only where the server has nothing. So an item that stands for a word stays
 * only if it begins with what is typed, and no other word of the file does.
 */
export function besideWords({ text }: PerlDocument, items: Completion[]): Completion[] {
  const [first] = items;
  const typed = first && isWordLike(first.kind) ? text.slice(first.span.start, first.span.end) : '';
  const letters = /^\$?(\w+)$/.exec(typed)?.[1];
  if (!first || letters === undefined) return items;
  const nameOf = ({ filterText, label }: Completion): string => (filterText ?? label).replace('$', '');
  const matching = items.filter(
    (item) => nameOf(item).startsWith(letters) && (item.label.startsWith('$') || !typed.startsWith('$')),
  );
  const whole = matching.find((item) => nameOf(item) === letters);
  // A list with nothing to add would only take the next Enter.
  if (whole) return (whole.isSnippet ?? whole.imports?.length) ? matching : [];
  const ours = new Set(first.kind === 'snippet' ? [] : matching.map(nameOf));
  const words = text.matchAll(new RegExp(`(?<!\\w)${letters}\\w+`, 'g'));
  for (const [word] of words) if (!ours.has(word)) return [];
  return matching;
}
