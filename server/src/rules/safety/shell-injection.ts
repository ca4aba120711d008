import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { unsafeCommands, type UnsafeCommand } from '../../model/queries/unsafeCommands';
import { isShell } from '../../reference/commands';
import { soundsLike } from '../../reference/guesses';
import { headOf } from '../../syntax/position';
import { variablesIn } from '../../syntax/template';
import { protectValues } from '../editing/commands';
import { manually, withheld } from '../editing/repairs';
import type { Rule } from '../rule';
import { howPassed, stepsTo } from './steps';

export const shellInjection: Rule = {
  id: 'shell-injection',
  level: 'warning',
  summary: 'A value is put into a command line that a shell reads.',
  why: 'The shell splits the value at blanks, so `My Files` is two names, and acts on any `;`, `|` or `$(...)` in it. Quotes around it do not help if it holds a quote. That holds for the script of `sh -c` too. It is a warning for a value of a request, and for a value that starts a name, stands outside quotes and comes from `@ARGV`, `%ENV`, an option, `STDIN` or a listing. Any other is a hint. For a request, each guard is tried on what an attacker would send.',
  cannotSee:
    'A value that goes through a capture of a part, a database or code outside the project; a value that starts with `-`, which the program takes for an option.',
  silentOn:
    'A value under `\\Q`, `quotemeta` or a quoting function; a number, or a value checked to be a plain word; a variable that names a program; the output of `uname`, `hostname`, `whoami` and `date`.',
  bad: 'my $archive = shift;\nopen my $in, \'-|\', "gzip -dc $archive" or die "Cannot run gzip: $!";',
  good: "my $archive = shift;\nopen my $in, '-|', 'gzip', '-dc', $archive or die \"Cannot run gzip: $!\";",
  fix: 'Unsafe, since a value can no longer be several arguments: uses the list form where the command has no shell syntax and no value may be empty, and `\\Q` otherwise. For `system` and `exec` it is left to the light bulb. There is none where the file shows blanks or shell syntax in a value, where a variable is all of the program, or in a script that may run on Windows.',
  change: 'a value stays one argument',
  policies: ['InputOutput::ProhibitBacktickOperators'],
  *check(model) {
    for (const unsafe of unsafeCommands(model)) {
      const { at, call, command, source, attack, isName } = unsafe;
      yield {
        at: headOf(at.node),
        madeAt: at.node === call.node ? undefined : headOf(call.node),
        level: (attack ?? isName) ? 'warning' : 'hint',
        message: `${harmOf(unsafe)} ${adviceFor(call)}`,
        ...(source && stepsTo(model, at, source, attack, 'A shell reads it in this command.')),
        // What `system` is given is more often meant for the shell than the file shows.
        fix: () =>
          call.form === 'inner'
            ? withheld('The command is run by the sub, which has to take a list of arguments first.')
            : holdsOneWordEach(model, call)
              ? manually(
                  protectValues(model, call, command),
                  (call.name === 'system' || call.name === 'exec') &&
                    'A value may be meant for the shell to split or expand.',
                )
              : withheld('By its name, a value holds several arguments on purpose.'),
      };
    }
  },
};

function harmOf({ at, source, attack, mayHaveBlanks }: UnsafeCommand): string {
  const command = at.form === 'inner' ? 'the command that this sub runs' : 'this command';
  if (attack) {
    const who = attack.from === 'request' ? 'a visitor' : 'an archive';
    return `A shell reads ${command}, so ${who} can run any other, with a value such as ${attack.sent}. ${howPassed(attack)}`.trimEnd();
  }
  const value = source ? 'a value from outside' : 'a value';
  return mayHaveBlanks
    ? `A shell reads ${command}, so a blank in ${value} splits it in two, and a ";" starts another command.`
    : `A shell reads ${command}, so a ";" in ${value} starts another command.`;
}

function adviceFor({ name, opening, form, args }: IoCall): string {
  if (form === 'inner') return 'Use \\Q, or a sub that takes a list of arguments.';
  if (args.some(({ value }) => isShell(value.text)))
    return 'Give the value as a further argument, and write "$1" in the script.';
  if (name === 'readpipe') return 'Write \\Q$value\\E.';
  return `Use ${(opening ?? /^(?:system|exec)$/.test(name)) ? `the list form of ${opening ? 'open' : name}` : 'a list of arguments'}, or \\Q.`;
}

/** A variable with such a name is likely to hold several arguments, or shell syntax, on purpose. */
function holdsOneWordEach(model: Model, { node }: IoCall): boolean {
  return !variablesIn(node).some(
    ({ sigil, name, parent }) =>
      (sigil === '@' && parent?.kind !== 'subscript') || soundsLike(name, 'severalArguments'),
  );
}
