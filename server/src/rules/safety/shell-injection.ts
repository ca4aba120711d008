import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { shellCommandOf } from '../../model/queries/commands';
import { isWord, origin, piecesOf, type Value } from '../../model/queries/values';
import { headOf } from '../../syntax/position';
import { protectValues } from '../editing/commands';
import { manually, withheld } from '../editing/repairs';
import type { Rule } from '../rule';

export const shellInjection: Rule = {
  id: 'shell-injection',
  level: 'warning',
  summary: 'A value is put into a command line that a shell reads.',
  why: 'The shell acts on any `;`, `|` or `$(...)` in the value, and splits it at blanks. Quotes around it do not help if it holds a quote. It is a warning where the value comes from outside the program (`@ARGV`, `%ENV`, a read, a listing, an option, a CGI parameter or a form field), and a hint otherwise.',
  silentOn:
    'A value under `\\Q`, `quotemeta` or a quoting function; a number, or a value checked to be a plain word; a variable that names a program; the output of `uname`, `hostname`, `whoami` and `date`.',
  bad: 'my $archive = shift;\nopen my $in, \'-|\', "gzip -dc $archive" or die "Cannot run gzip: $!";',
  good: "my $archive = shift;\nopen my $in, '-|', 'gzip', '-dc', $archive or die \"Cannot run gzip: $!\";",
  fix: 'Unsafe, since a value can no longer be several arguments: uses the list form where the command has no shell syntax and no value may be empty, and `\\Q` otherwise. For `system` and `exec` it is left to the light bulb. There is none where the file shows blanks or shell syntax in a value, where a variable is all of the program, or in a script that may run on Windows.',
  change: 'a value stays one argument',
  policies: ['InputOutput::ProhibitBacktickOperators'],
  *check(model) {
    for (const call of model.callsWhere(({ does, opens }) => does === 'run' || opens?.takesModeInPath)) {
      const command = shellCommandOf(call);
      const unsafe = command ? argumentsOf(command).filter(isUnsafe) : [];
      if (!command || unsafe.length === 0) continue;
      const source = unsafe.find((piece) => piece.get(origin))?.get(origin);
      yield {
        at: headOf(call.node),
        level: source ? 'warning' : 'hint',
        message: `A shell reads this command, and acts on any ";" or "|" in a value${source ? ' that comes from outside' : ''}. Use ${listFormOf(call)}, or \\Q.`,
        cause: source && { at: headOf(source), step: 'origin', message: 'The value comes from here.' },
        // What `system` is given is more often meant for the shell than the file shows.
        fix: () =>
          holdsOneWordEach(model, call)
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

function listFormOf({ name, opening }: IoCall): string {
  if (name === 'system' || name === 'exec') return `the list form of ${name}`;
  return (opening ?? name === 'readpipe') ? 'the list form of open' : 'a list of arguments';
}

/** The pieces but those that name a program: at the start or after a `|`, perhaps in quotes. */
function argumentsOf(command: Value): readonly Value[] {
  const pieces = piecesOf(command);
  const startsProgram = (text: string, i: number): boolean =>
    /^[^'"]*\s\|\s+["']?$/.test(text) || (i === 0 && /^\s*["']?$/.test(text));
  return pieces.filter((_, i) => i > 0 && !startsProgram(pieces[i - 1]?.text ?? 'x', i - 1));
}

function isUnsafe(piece: Value): boolean {
  return piece.text === undefined && !piece.isEscaped && !isWord(piece);
}

/** A variable with such a name is likely to hold several arguments, or shell syntax, on purpose. */
function holdsOneWordEach(model: Model, { node }: IoCall): boolean {
  return !/@\w|\$\{?\w*(?:opt|arg(?!v)|flag|cmd|command|param|switch|list|files|redir|pipe|glob|pattern)/i.test(
    model.source(node),
  );
}
