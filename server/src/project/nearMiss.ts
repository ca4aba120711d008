// Which name in a folder was meant by one that is not there.
import { addTo } from '../common/collections';
import { slips } from '../common/spelling';
import type { OnDisk } from '../model/projectContext';

type Miss = Pick<Extract<OnDisk, { kind: 'misspelled' }>, 'meant' | 'slip'>;

/** A file of these kinds beside a name with no extension is a program or a page about it, not its data. */
const NO_DATA =
  /\.(?:p[lm]|t|cgi|pod|md|py|sh|bat|exe|c|h|o|gz|bz2|xz|zip|tar|bak|old|orig|in|dist|sample|example|template|tmpl|default|lock|\d+)$/i;
const MIN_STEM = 4;

const stemOf = (name: string): string => name.replace(/(?<=.)\.\w+$/, '');

/** What two names have in common if one slip, or an extension, is all that lies between them. */
function keysOf(name: string): string[] {
  const lower = name.toLowerCase();

  return [
    lower,
    stemOf(lower),
    ...Array.from({ length: lower.length }, (_, i) => lower.slice(0, i) + lower.slice(i + 1)),
  ];
}

/** Up to so many names, a search of them all is cheaper than an index. */
const FEW = 200;

/** Gives the names of a folder that may be near another, at a cost that does not grow with the folder. */
export function indexOf(names: readonly string[]): (written: string) => readonly string[] {
  if (names.length <= FEW) return () => names;
  const byKey = new Map<string, string[]>();
  for (const name of names) for (const key of keysOf(name)) addTo(byKey, key, name);
  return (written) => [...new Set(keysOf(written).flatMap((key) => byKey.get(key) ?? []))];
}

/** Nothing unless exactly one name fits best. */
export function nearestName(written: string, names: readonly string[], isLast: boolean): Miss | undefined {
  const lower = written.toLowerCase();
  const tests: [Miss['slip'], (name: string) => boolean][] = [
    ['case', (name) => name === lower],
    ['extension', (name) => isLast && differsByExtension(lower, name)],
    ['letter', (name) => differsByLetter(lower, name)],
  ];
  for (const [slip, test] of tests) {
    const [meant, other] = names.filter((name) => test(name.toLowerCase()));
    if (meant !== undefined) return other === undefined ? { meant, slip } : undefined;
  }
  return undefined;
}

function differsByExtension(written: string, name: string): boolean {
  const [long, short] = name.length > written.length ? [name, written] : [written, name];
  if (stemOf(long) !== short || NO_DATA.test(long)) return false;
  const added = long.slice(short.length);
  // Notepad adds `.txt` to any name.
  return short.endsWith(added) || added === '.txt' || (long === name && stemOf(short) === short);
}

function differsByLetter(written: string, name: string): boolean {
  if (Math.abs(written.length - name.length) > 1 || slips(written, name) !== 1) return false;
  const [stem, otherStem] = [stemOf(written), stemOf(name)];
  const isSwap = written.split('').sort().join('') === name.split('').sort().join('');
  // `part1` and `part2`, `log.a` and `log.b`, or `set_a` and `set_b`, are a series.
  if (written.replace(/\d/g, '') === name.replace(/\d/g, '')) return false;
  if (stem === otherStem)
    return isSwap || (/\.te?xt$/.test(written) === /\.te?xt$/.test(name) && written.endsWith('xt'));
  const isSeries =
    stem.length === otherStem.length &&
    (stem.slice(0, -1) === otherStem.slice(0, -1) || stem.slice(1) === otherStem.slice(1));
  const wordsOf = (it: string): string => it.replace(/(?<![a-z])[a-z](?![a-z])/g, '');
  return (
    isSwap || (!isSeries && wordsOf(stem) !== wordsOf(otherStem) && Math.max(stem.length, otherStem.length) >= MIN_STEM)
  );
}
