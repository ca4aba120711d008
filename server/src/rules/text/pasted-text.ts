import { isMostlyNotPerl } from '../../model/queries/language';
import { endOfLine, pastedText, showsPerl, type Pasted } from '../../syntax/pasted';
import { mendPasted } from '../editing/pasted';
import type { Rule } from '../rule';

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
    const { tree, names } = model;
    const all = pastedText(tree, (sub, offset) => names.isDefined(sub, offset));
    if (all.length === 0 || (isMostlyNotPerl(model) && !showsPerl(tree))) return;
    for (let i = 0, first = all[0]; first; first = all[i]) {
      const end = endOfLine(tree, first.start);
      const onLine: Pasted[] = [];
      for (let next = all[i]; next && next.start < end; next = all[++i]) onLine.push(next);
      const line = { start: first.start, end };
      yield { at: first, message: MESSAGES[first.kind], fix: () => mendPasted(model, line, onLine) };
    }
  },
};
