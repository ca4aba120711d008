import { assignedValue } from '../../model/queries/variables';
import { literalText, unwrap } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const invalidSeparator: Rule = {
  id: 'invalid-separator',
  level: 'error',
  summary: '`$/` is set to something that cannot do what was meant.',
  why: '`$/` is a plain string. A match gives it 1 or nothing, and on a `qr` the script dies. `0777` means the whole file only after the switch `-0`; here it is 511. And in single quotes `\\n` is two characters.',
  bad: "local $/ = '\\n\\n';",
  good: 'local $/ = "\\n\\n";',
  fix: 'Unsafe: writes double quotes, or `undef` for `0777`.',
  change: 'records end elsewhere',
  *check(model) {
    for (const variable of model.names.symbols.findGlobal('$', '/')?.references ?? []) {
      const assigned = assignedValue(variable);
      const value = assigned && unwrap(assigned);
      if (!value) continue;
      const text = value.kind === 'string' && !value.interpolates ? (literalText(value) ?? '') : '';
      if (value.kind === 'pattern' && !value.replacement) {
        yield {
          at: value,
          message: `$/ is a plain string and no pattern, so ${value.operator === 'qr' ? 'this dies' : 'the input is not split where this matches'}. Read the input whole, and use split.`,
          fix: () => withheld('No plain string does what a pattern does.'),
        };
      } else if (value.kind === 'number' && value.value === 0o777) {
        const message = 'This splits the input at "511", and does not read it whole. Use undef.';
        yield { at: value, message, fix: () => fixOf('Use undef', replace(value, 'undef')) };
      } else if (text.length < 80 && /^(?:[^\\]|\\[nrt])*\\[nr](?:[^\\]|\\[nrt])*$/.test(text)) {
        yield {
          at: value,
          message:
            'In single quotes this is a backslash and a letter, so the input is not split at its line ends. Use double quotes.',
          fix: () =>
            /["$@]/.test(text)
              ? withheld('The text has characters that double quotes would change.')
              : fixOf('Use double quotes', replace(value, `"${text}"`)),
        };
      }
    }
  },
};
