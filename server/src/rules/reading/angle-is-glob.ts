import { handleInAngles } from '../../model/queries/globs';
import { replaceTerm } from '../editing/edits';
import { NO_FIT, fixOf } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const angleIsGlob: Rule = {
  id: 'angle-is-glob',
  level: 'error',
  summary: 'Angle brackets hold a handle in a form that makes them a glob.',
  why: '`<...>` reads only from a bare name or a plain `$scalar`, with no blanks. Anything else is a file name pattern, so you get `GLOB(0x...)` in place of a line. With an arrow inside, it does not compile.',
  silentOn: 'An element that holds a pattern, or is listed and shows no sign of being a handle.',
  bad: 'my %fh = (input => \\*STDIN);\nmy $line = <$fh{input}>;',
  good: 'my %fh = (input => \\*STDIN);\nmy $line = readline($fh{input});',
  fix: 'Unsafe: calls `readline`.',
  change: 'reads a line, not a list of names',
  *check(model) {
    for (const call of model.callsTo('glob')) {
      const handle = handleInAngles(model, call);
      if (handle === undefined) continue;
      const read = /^\$?\w+$/.test(handle) ? `<${handle}>` : `readline(${handle})`;
      yield {
        at: call.node,
        message: `${handle.includes('->') ? 'The arrow ends the angle brackets, so this does not compile' : 'This is a file name pattern, not a read'}. Write ${brief(read)}.`,
        // Outside the brackets, a wide character could be a syntax error.
        fix: () => (/[^ -~]/.test(read) ? NO_FIT : fixOf('Read from the handle', replaceTerm(model, call.node, read))),
      };
    }
  },
};
