import { memoize } from '../../common/collections';
import { Model } from '../../model/model';
import { DASHES, DOUBLE_QUOTES, INVISIBLES, PASTED_BLANKS, SINGLE_QUOTES } from '../../syntax/lookalikes';
import { ENTITY, type Pasted } from '../../syntax/pasted';
import type { Span } from '../../syntax/tree';
import type { Repair } from '../rule';
import { replace } from './edits';
import { fixOf, safely } from './repairs';

// Writes the plain characters for those that came from a web page.

const CHARACTERS = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", nbsp: ' ', '#160': ' ', '#x27': "'" }),
);

function decoded(text: string): string {
  return text.replace(new RegExp(ENTITY, 'g'), (entity) => {
    const name = entity.slice(1, -1);
    return CHARACTERS.get(name) ?? String.fromCharCode(Number(name.slice(1)));
  });
}

/** The page escaped the strings too, and `">out"` left as `"&gt;out"` would compile and do something else. */
const decodeAll = memoize(({ text }: Model): Repair | undefined =>
  /[<>]/.test(text)
    ? undefined
    : fixOf('Decode every HTML entity', replace({ start: 0, end: text.length }, decoded(text))),
);

const [SINGLE, DOUBLE] = [`[${SINGLE_QUOTES}]`, `[${DOUBLE_QUOTES}]`];
/** A plain string or a comment, which stay; a string with a curly quote at either end; or one other look-alike. */
const PIECES = new RegExp(
  String.raw`\$#|#.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|${DOUBLE}(.*?)(?<!\\)(?:"|${DOUBLE})|${SINGLE}(.*?)(?:'|${SINGLE})(?!\w)|[${PASTED_BLANKS}${INVISIBLES}${DASHES}]|${DOUBLE}|${SINGLE}`,
  'gu',
);

function straightened(code: string): string {
  return code.replace(PIECES, (piece, inDouble?: string, inSingle?: string) => {
    if (inDouble !== undefined) return `"${inDouble}"`;
    if (inSingle !== undefined) return `'${inSingle}'`;
    if (piece.length > 1 || piece === '#') return piece;
    if (INVISIBLES.includes(piece)) return '';
    return DASHES.includes(piece)
      ? '-'
      : DOUBLE_QUOTES.includes(piece)
        ? '"'
        : SINGLE_QUOTES.includes(piece)
          ? "'"
          : ' ';
  });
}

export function mendPasted(model: Model, line: Span, found: Pasted[]): Repair {
  if (found.every(({ kind }) => kind === 'blank'))
    return safely(
      fixOf(
        'Use plain spaces',
        found.map((it) => replace(it, straightened(model.source(it)))),
      ),
    );
  if (!found.some(({ kind }) => kind === 'entity'))
    return fixOf('Use plain characters', replace(line, straightened(model.source(line))));
  const whole = { start: model.text.lastIndexOf('\n', line.start) + 1, end: line.end };
  return (
    decodeAll(model) ?? fixOf('Decode the HTML entities on this line', replace(whole, decoded(model.source(whole))))
  );
}
