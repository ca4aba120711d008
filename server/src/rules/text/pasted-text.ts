import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { isMostlyNotPerl } from '../../model/queries/language';
import { ENTITY, pastedText, type Pasted } from '../../model/queries/pastedText';
import { DASHES, DOUBLE_QUOTES, INVISIBLES, PASTED_BLANKS, SINGLE_QUOTES } from '../../syntax/lookalikes';
import type { Span } from '../../syntax/tree';
import { replace } from '../editing/edits';
import { fixOf, safely } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

const MESSAGES: Record<Pasted['kind'], string> = {
  blank:
    'This is a no-break or invisible space, as web pages have them, and Perl does not compile it. Use a plain space.',
  quote: 'This is a curly quote, as web pages have them, and Perl does not compile it. Use a straight one.',
  dash: 'This is a typographic dash, as web pages have them, and Perl does not compile it. Use a plain "-".',
  entity: 'This is an HTML entity from a web page, and Perl does not read it as the character. Write the character.',
};

export const pastedTextRule: Rule = {
  id: 'pasted-text',
  level: 'error',
  summary: 'Code has a no-break space, a curly quote or an HTML entity from the page that it was copied from.',
  why: 'They look like plain characters. Perl stops at a no-break space, a curly quote or a long dash with "Unrecognized character", and takes `&lt;` for the call of a sub.',
  silentOn:
    'Strings, patterns, comments and POD; a sub of that name; what follows a quote that is not closed, where code and text cannot be told apart.',
  bad: 'open(my $in, \u2018<\u2019, $path) or die "Cannot read \'$path\': $!";',
  good: "open(my $in, '<', $path) or die \"Cannot read '$path': $!\";",
  fix: 'Writes the plain characters. Safe for spaces; unsafe for the rest. Where a file has entities and no plain `<` or `>`, it decodes those in its strings too.',
  change: 'Perl reads it as code',
  *check(model) {
    const { text } = model;
    const all = pastedText(model);
    if (all.length === 0 || (isMostlyNotPerl(model) && !SHOWS_PERL.test(text))) return;
    for (let i = 0, first = all[0]; first; first = all[i]) {
      const end = `${text.slice(first.start, first.start + MAX_LINE)}\n`.search(/\r?\n/) + first.start;
      const onLine: Pasted[] = [];
      for (let next = all[i]; next && next.start < end; next = all[++i]) onLine.push(next);
      const line = { start: first.start, end };
      yield { at: first, message: MESSAGES[first.kind], fix: () => mend(model, line, onLine) };
    }
  },
};

const MAX_LINE = 10_000;
/** A pasted script may hardly parse at all. Prose has curly quotes too, but none of this. */
const SHOWS_PERL =
  /^#!.*perl|^\s*(?:(?:my\s*)?[$@%]\w|(?:use|print|open|die|while|if|unlink|chomp)\b).*[;{]\s*(?:#.*)?$/m;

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

function mend(model: Model, line: Span, found: Pasted[]): Repair {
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
