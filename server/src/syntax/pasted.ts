// Where the text has a look-alike of a plain character, or an HTML entity, in a place where Perl expects code.
import { DASHES, DOUBLE_QUOTES, INVISIBLES, PASTED_BLANKS, SINGLE_QUOTES } from './lookalikes';
import { startOfCode } from './parse';
import { lastFrom } from './sorted';
import type { Span, Tree } from './tree';
import { pathTo } from './walk';

export interface Pasted extends Span {
  kind: 'blank' | 'quote' | 'dash' | 'entity';
}

type IsDefined = (sub: string, offset: number) => boolean;

export const ENTITY = '&(?:lt|gt|amp|quot|apos|nbsp|#0?39|#x27|#0?3[48]|#0?6[02]|#160);';
const BLANKS = PASTED_BLANKS + INVISIBLES;
const SUSPECT = `[${BLANKS}]+|[${SINGLE_QUOTES}${DOUBLE_QUOTES}${DASHES}]|${ENTITY}`;
const SUSPECTS = new RegExp(SUSPECT, 'gu');
/** Each alone is many times faster than the search for all suspects. */
const STRETCHES = [/[\u0080-\uffff]+/g, new RegExp(ENTITY, 'g')];
/** In text that did not parse: all that may be a string, a pattern or a comment, closed or not; or else a suspect. */
const TOKENS = new RegExp(
  String.raw`(${SUSPECT})|\$[#'"]|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|#[^\n]*|(?:\b(?:q[qwrx]?|m|s|tr|y)\s?[^\w\s=,;)]|[~(]\s*/|${'`'}).*`,
  'gsu',
);

function kindOf(text: string): Pasted['kind'] {
  const first = text.charAt(0);
  return first === '&' ? 'entity' : BLANKS.includes(first) ? 'blank' : DASHES.includes(first) ? 'dash' : 'quote';
}

function spanAt(spans: readonly Span[], offset: number): Span | undefined {
  const span = lastFrom(spans, offset);
  return span && span.end > offset ? span : undefined;
}

/** The comment, the string or the like that an offset lies in, if that is no code which was parsed. */
function textAround(tree: Tree, offset: number): Span | undefined {
  for (const spans of [tree.comments, tree.prose, tree.heredocs, tree.unparsed]) {
    const span = spanAt(spans, offset);
    if (span) return span;
  }
  return pathTo(tree.root, offset).find(
    (node) =>
      /^(?:string|command|glob|pattern|format)$/.test(node.kind) ||
      (node.kind === 'list' && tree.text.startsWith('qw', node.start)) ||
      // A letter of a legacy encoding can share a byte with a curly quote.
      (node.kind === 'variable' && tree.text.charCodeAt(offset) >= 0xdc80),
  );
}

const pastedAt = (start: number, match: string): Pasted => ({ start, end: start + match.length, kind: kindOf(match) });

function suspectsInParsedCode(tree: Tree): Pasted[] {
  const found: Pasted[] = [];
  for (const pattern of STRETCHES) {
    pattern.lastIndex = startOfCode(tree.text);
    for (let stretch = pattern.exec(tree.text); stretch; stretch = pattern.exec(tree.text)) {
      for (const { 0: suspect, index } of stretch[0].matchAll(SUSPECTS)) {
        const skipped = textAround(tree, stretch.index + index);
        if (skipped) pattern.lastIndex = Math.max(pattern.lastIndex, skipped.end);
        else found.push(pastedAt(stretch.index + index, suspect));
      }
    }
  }
  return found;
}

/** An entity is also the call of a sub, and is at home in a line of HTML that a missing quote has laid bare. */
function mayBeMeant({ text }: Tree, { start, end, kind }: Pasted, isDefined: IsDefined): boolean {
  if (kind !== 'entity') return false;
  const line =
    text.slice(Math.max(0, start - 200), start).replace(/^.*\n/s, '') +
    text.slice(start, end + 200).replace(/\n.*/s, '');
  const isWholeStatement = /^\s*&(?:amp|quot|apos|lt|gt|nbsp);\s*(?:#.*)?$/.test(line);
  return isWholeStatement || isDefined(text.slice(start + 1, end - 1), start) || /<\/?[a-z][a-z\d]*[ >]/.test(line);
}

/** In the order of the text. */
export function pastedText(tree: Tree, isDefined: IsDefined): Pasted[] {
  const { text } = tree;
  const found = suspectsInParsedCode(tree);
  let trustedUntil = text.length;
  for (const span of tree.unparsed) {
    // An entity ends in a semicolon, where the parser takes up its work again.
    const inside = Array.from(text.slice(span.start, span.end).matchAll(TOKENS)).flatMap(({ 1: suspect, index }) =>
      suspect && !spanAt(tree.heredocs, span.start + index) ? [pastedAt(span.start + index, suspect)] : [],
    );
    const lineStart = text.lastIndexOf('\n', span.start) + 1;
    const isExplained =
      inside.length > 0 || text.slice(Math.max(lineStart, span.start - 400), span.end + 6).search(SUSPECTS) >= 0;
    // After an error with another cause, what looks like code may be the inside of a string.
    if (!isExplained && /["'`]|<</.test(text.slice(span.start, span.end))) {
      trustedUntil = span.start;
      break;
    }
    for (const pasted of inside) found.push(pasted);
  }
  return found
    .filter((it) => it.start < trustedUntil && !mayBeMeant(tree, it, isDefined))
    .sort((a, b) => a.start - b.start);
}

const MAX_LINE = 10_000;
/** A pasted script may hardly parse at all. Prose has curly quotes too, but none of this. */
const SHOWS_PERL =
  /^#!.*perl|^\s*(?:(?:my\s*)?[$@%]\w|(?:use|print|open|die|while|if|unlink|chomp)\b).*[;{]\s*(?:#.*)?$/m;

export const showsPerl = ({ text }: Tree): boolean => SHOWS_PERL.test(text);

/** Where the line of an offset ends. */
export function endOfLine({ text }: Tree, offset: number): number {
  return `${text.slice(offset, offset + MAX_LINE)}\n`.search(/\r?\n/) + offset;
}
