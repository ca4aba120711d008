import type { Model } from '../../model/model';
import { sketchOf, type IoCall } from '../../model/queries/calls';
import { shellCommandOf } from '../../model/queries/commands';
import { externalCodeAt } from '../../model/queries/linking';
import { isWord, origin, piecesOf, type Value } from '../../model/queries/values';
import { soundsLike } from '../../reference/guesses';
import { headOf } from '../../syntax/position';
import { variablesIn } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { protectValues } from '../editing/commands';
import { manually, withheld } from '../editing/repairs';
import { firstTime, type Rule } from '../rule';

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
    for (const { at, call, command, source } of unsafeCommands(model)) {
      yield {
        at: headOf(at),
        madeAt: at === call.node ? undefined : headOf(call.node),
        level: source ? 'warning' : 'hint',
        message: `A shell reads ${at === call.node && call.form !== 'inner' ? 'this command' : 'the command that this sub runs'}, and acts on any ";" or "|" in a value${source ? ' that comes from outside' : ''}. Use ${listFormOf(call)}, or \\Q.`,
        cause: source && { at: headOf(source), step: 'origin', message: 'The value comes from here.' },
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

interface Unsafe {
  /** The call that puts the command together, or the first that gives that sub a value from outside. */
  at: Node;
  call: IoCall;
  command: Value;
  /** Where a value in it comes from outside. */
  source: Node | undefined;
}

/** One for each place that puts a command together. */
function unsafeCommands(model: Model): Unsafe[] {
  const found = new Map<unknown, Unsafe>();
  const isNew = firstTime();
  for (const call of model.effects
    .filter(shellCommandOf)
    .sort((a, b) => (a.through?.length ?? 0) - (b.through?.length ?? 0))) {
    const command = shellCommandOf(call) as Value;
    const unsafe = argumentsOf(command).filter(isUnsafe);
    const source = unsafe.find((piece) => piece.get(origin))?.get(origin);
    const given = call.form === 'inner' ? (model.callAt(call.node)?.args ?? []) : call.args;
    const isBuiltHere =
      call.form !== 'inner' ||
      given.some(
        ({ value }) =>
          /\s/.test(sketchOf(value)) && value.pieces?.some((it) => unsafe.some(({ key }) => key === it.key)),
      );
    const builder = isBuiltHere
      ? undefined
      : (call.through?.findLast((it) => found.has(it)) ?? externalCodeAt(model, call.node));
    const known = found.get(builder ?? call.node);
    if (known && source && !known.source && (known.at === call.node || isNew(call.node)))
      Object.assign(known, { at: call.node, source });
    else if (!known && unsafe.length > 0 && (isBuiltHere || source) && isNew(call.node))
      found.set(builder ?? call.node, { at: call.node, call, command, source });
  }
  return [...found.values()];
}

function listFormOf({ name, opening, form }: IoCall): string {
  if (form === 'inner') return 'a sub that takes a list of arguments';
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
  return !variablesIn(node).some(
    ({ sigil, name, parent }) =>
      (sigil === '@' && parent?.kind !== 'subscript') || soundsLike(name, 'severalArguments'),
  );
}
