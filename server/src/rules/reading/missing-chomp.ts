import { Model } from '../../model/model';
import type { LineHarm, LineUse } from '../../model/queries/calls';
import { isFromUnknownCommand } from '../../model/queries/commands';
import { harmByRead, placeOfUse } from '../../model/queries/lineHarm';
import { LIKELY, ON_A_PATH } from '../../model/queries/values';
import { headOf } from '../../syntax/position';
import { removeNewline } from '../editing/chomp';
import { manually } from '../editing/repairs';
import type { Rule } from '../rule';

export const missingChomp: Rule = {
  id: 'missing-chomp',
  level: 'warning',
  summary: 'A line is used with its newline still on.',
  why: 'A line that is read keeps its newline, as does the output of a command, and so does the last field of a `split`. As a path it names no file, it equals no plain word or key, in a pattern it stops the match, and it breaks a sentence, a row or a command in two. It is a hint for the output of a command that is not a well-known one, which may print no newline; for the last field that a script takes, where the line may have more, and for a sentence on `STDERR`.',
  silentOn:
    'A line that ends its text, or is only matched, counted or used as a number; one cleaned by `chomp`, `chop`, a capture, or an `s///` or `tr` that can reach its end; one that is changed on some path, or passed to code that is not in the file; a branch that a condition rules out; keys that are all lines; a changed `$/`; the end of a two-argument `open`; a test for the end of the input, or for the default that stands where nothing was read; a file that the script itself writes with no newline; commands that may print no newline.',
  bad: 'my $name = <STDIN>;\nprint "Hello $name, welcome\\n";',
  good: 'chomp(my $name = <STDIN>);\nprint "Hello $name, welcome\\n";',
  fix: 'Unsafe: adds `chomp` at the read. Where other code may need the newline, as a later `print` does, it chomps a copy for the one use; if it cannot, or the use is in a sub, the change is left to the light bulb.',
  change: 'the newline goes',
  *check(model) {
    for (const [use, ...others] of harmByRead(model, model.lineUses)) {
      if (!use) continue;
      const { read, operand, isAtEnd, doubt } = use;
      yield {
        at: placeOfUse(use),
        alsoAt: others.map(placeOfUse),
        level: doubt === LIKELY || isFromUnknownCommand(model, read) || isInMessage(model, use) ? 'hint' : 'warning',
        message: messageOf(use),
        cause: {
          at: read.parent ? headOf(read) : { start: 0, end: 2 },
          step: 'read',
          message: 'Read here, with its newline.',
        },
        fix: () => {
          const fix = removeNewline(model, read, isAtEnd ? operand : undefined);
          return manually(fix, use.isInCallee && 'The sub may need the newline for something else.');
        },
      };
    }
  },
};

const isInMessage = (model: Model, { harm, node }: LineUse): boolean =>
  harm === 'sentence' && model.callAt(node)?.handle?.symbol?.name === '*STDERR';

const HARMS: Partial<Record<LineHarm, [subject: string, effect: string]>> = {
  path: ['This path', ', so it names the wrong file'],
  sentence: ['A line printed here', ', which breaks the sentence in two'],
  record: ['A field printed here', ', which breaks the row in two'],
  text: ['The line compared here', ', so it never equals this text'],
  value: ['The line compared here', ', so it never equals a value that has none'],
  key: ['This key', ', so it is never found among keys that have none'],
  keys: ['Each key of this hash', ', so a key that has none is never found'],
  pattern: ['A line in this pattern', ', so the pattern does not match'],
  search: ['A line in this pattern', ', so it matches only at the end of a line'],
  command: ['A line in this command', ', which ends the command there'],
  argument: ['An argument of this command', ', which the program takes as part of it'],
};

const IN_CALLEE: Partial<Record<LineHarm, string>> = {
  path: 'uses it as a path, which names the wrong file',
  sentence: 'prints it inside a sentence, which breaks in two',
  record: 'prints it inside a row, which breaks in two',
  text: 'compares it with a text that it never equals',
  value: 'compares it with a value that it never equals',
  key: 'looks it up among keys that have none',
  pattern: 'puts it in a pattern, which does not match',
};

function messageOf({ harm, doubt, isInCallee }: LineUse): string {
  const [subject, effect] = isInCallee
    ? ['This argument', `, and the sub ${IN_CALLEE[harm] ?? 'puts it in a command, which goes wrong'}`]
    : (HARMS[harm] ?? ['', '']);
  const what = harm === 'path' && !isInCallee ? 'the newline that it was read with' : 'its newline';
  const claim = `${subject} still has ${what}${effect}`;
  const condition =
    doubt === LIKELY
      ? 'If it is the last field of its line, '
      : doubt === ON_A_PATH
        ? 'When it comes from the read, '
        : '';
  return `${condition ? condition + claim.charAt(0).toLowerCase() + claim.slice(1) : claim}. Remove it with chomp.`;
}
