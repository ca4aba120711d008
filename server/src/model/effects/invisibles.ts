// The carriage return that `chomp` leaves in a line of a Windows file, and the byte order mark before a first line,
// travel as a newline does and spoil the same uses. So a second analysis follows one of them in its place.
import { contextOf } from '../../syntax/context';
import { PRINTABLE_ESCAPE, sparesLineEnd } from '../../syntax/patterns';
import type { Pattern } from '../../syntax/tree';
import { toRegExp } from '../../syntax/trials';
import type { IoCall } from '../facts/ioCall';
import { ABSENT, newlineFrom, type LineEnd, type Newline } from '../facts/lineEnd';
import type { Invisible } from '../names/names';

export function invisibleOfRead(
  { kind, reads, cleanReads }: Invisible,
  { node, separator }: IoCall,
): LineEnd | undefined {
  if (cleanReads.has(node.start)) return ABSENT;
  if (!reads.has(node.start) || separator.text !== '\n') return undefined;
  return { ...newlineFrom(node), items: kind === 'mark' && contextOf(node) === 'list' ? 'first' : 'all' };
}

const NAMES_CARRIAGE = /\\(?:[rRsvWD]|0?15|x\{?0*d|cM)|\[[:^]|\r/i;
const ONLY_LINE_END = /^(?:\\[rnRs][?*+]?|\[(?:\\[rn])+\][*+]?)+(?:\$|\\[zZ])?$/;

/** Whether it is still there after an `s///` or a `tr`. */
export function invisibleOutlives({ kind }: Invisible, { interpolated, flags }: Pattern, written: string): boolean {
  const text = written.replace(PRINTABLE_ESCAPE, 'x');
  if (interpolated.length > 0 || flags.includes('c')) return false;
  if (kind === 'mark') return ONLY_LINE_END.test(text);
  // A dot takes a carriage return, though it stops at a newline.
  return (
    /^\\n\+?(?:\$|\\z)?$/.test(text) ||
    (!NAMES_CARRIAGE.test(text) && /^(?:\\[^\w]|\\[td]|[^\\.])*$/.test(text) && sparesLineEnd(text, flags))
  );
}

/** How many fields each of the first lines of a file has, if they agree. */
export function columnsIn({ samples }: Invisible, { source }: Newline, separator: string): number | undefined {
  // A pattern with more to it than one run of characters could take long on a whole line.
  const regex = /^(?:\\s\*)?(?:\\?[^()]|\[[^\]]*\])\+?(?:\\s\*)?$/.test(separator)
    ? toRegExp(separator, '')
    : undefined;
  const lines = regex && typeof source === 'object' ? samples.get(source.start)?.filter(Boolean) : undefined;
  const [count, other] = new Set(lines?.map((line) => line.split(regex as RegExp).length));
  return other === undefined && count !== 1 ? count : undefined;
}
