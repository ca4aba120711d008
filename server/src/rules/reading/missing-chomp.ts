import type { Model } from '../../model/model';
import type { Comparison, IoCall } from '../../model/queries/calls';
import { isFromUnknownCommand } from '../../model/queries/commands';
import { hasModeInPath } from '../../model/queries/openings';
import { concatenate, format, lineEnd, piecesOf } from '../../model/queries/values';
import { contextOf } from '../../syntax/context';
import { assignmentOf, conditionAround, headOf, upTo } from '../../syntax/surroundings';
import type { Expression, Node, Span } from '../../syntax/tree';
import { removeNewline } from '../editing/chomp';
import { firstTime, type Rule } from '../rule';

interface Bite {
  at: Span;
  read: Node;
  /** The expression that has the line, where it is that alone. */
  use?: Expression;
  harm: string;
}

export const missingChomp: Rule = {
  id: 'missing-chomp',
  level: 'warning',
  summary: 'A line is used with its newline still on.',
  why: 'A line that is read keeps its newline, as does the output of a command. As a path it names no file, it never equals a plain word, and in a sentence it breaks the line. It is a hint for the output of a command that is not a well-known one, which may print no newline.',
  silentOn:
    'A line that ends its text, or is only matched, counted, split or used as a number; one cleaned by `chomp`, `chop`, `s///`, `tr` or a capture; a changed `$/`; the end of a two-argument `open`; a test for the end of the input; commands that may print no newline.',
  bad: 'my $name = <STDIN>;\nprint "Hello $name, welcome\\n";',
  good: 'chomp(my $name = <STDIN>);\nprint "Hello $name, welcome\\n";',
  fix: 'Unsafe: adds `chomp` at the read. Where other code may need the newline, as a later `print` does, it trims the one use; if it cannot, the `chomp` is left to the light bulb.',
  *check(model) {
    const bites = [...model.calls.flatMap((call) => inPath(call) ?? inSentence(call) ?? []), ...inComparisons(model)];
    const isNew = firstTime();
    for (const { at, read, use, harm } of bites.sort((a, b) => a.at.start - b.at.start)) {
      if (!isNew(read)) continue;
      yield {
        at,
        level: isFromUnknownCommand(model, read) ? 'hint' : 'warning',
        message: `${harm}. Remove it with chomp.`,
        cause: { at: read.parent ? headOf(read) : { start: 0, end: 2 }, message: 'Read here, with its newline.' },
        fix: () => removeNewline(model, read, use),
      };
    }
  },
};

function inPath(call: IoCall): Bite | undefined {
  for (const { node, value } of call.paths) {
    const pieces = hasModeInPath(call) ? piecesOf(value).slice(0, -1) : piecesOf(value);
    const read = pieces.find((piece) => piece.get(lineEnd))?.get(lineEnd);
    if (read)
      return {
        at: upTo(call.node, node),
        read,
        use: value.get(lineEnd) && node,
        harm: 'This path still has the newline that it was read with, so it names the wrong file',
      };
  }
  return undefined;
}

function inSentence({ name, node, args }: IoCall): Bite | undefined {
  if (name !== 'print' && name !== 'say' && name !== 'printf') return undefined;
  const values = args.map(({ value }) => value);
  if (!values.some((value) => piecesOf(value).some((piece) => piece.get(lineEnd)))) return undefined;
  const pieces = piecesOf(name === 'printf' ? format(values) : concatenate(values));
  const read = pieces
    .find((piece, i) => {
      const after = pieces[i + 1]?.text ?? '';
      const hasTextBefore = /[^\n]$/.test(pieces[i - 1]?.text ?? '');
      // A quote closes only what was opened before.
      const goesOn =
        /^(?:[,.!?;:)\]](?![\w.])| [a-z(])/.test(after) ||
        (hasTextBefore && /^(?: [A-Z-]|'s\b|['"](?![\w.]))/.test(after));
      return piece.get(lineEnd) && !piece.isList && goesOn;
    })
    ?.get(lineEnd);
  return (
    read && {
      at: headOf(node),
      read,
      harm: 'A line printed here still has its newline, which breaks the sentence in two',
    }
  );
}

function inComparisons(model: Model): Bite[] {
  // Code that also compares with "yes\n" knows of the newline, and allows for a last line without one.
  const aware = new Set(
    model.comparisons.filter(({ other }) => other.text?.endsWith('\n')).map(({ value }) => value.get(lineEnd)),
  );
  return model.comparisons.flatMap((comparison) => {
    const { node, value, other } = comparison;
    const read = value.get(lineEnd);
    if (!read || other.text === undefined || aware.has(read) || testsForEnd(model, comparison, read)) return [];
    return [
      {
        at: node,
        read,
        use: comparison.operand,
        harm: 'The line compared here still has its newline, so it never equals this text',
      },
    ];
  });
}

/** At the end of the input, or from a command that printed nothing, the value does equal `''`. */
function testsForEnd(model: Model, { other }: Comparison, read: Node): boolean {
  if (other.text !== '') return false;
  const call = model.callAt(read);
  const isSureLine = contextOf(read) === 'list' || conditionAround(read)?.kind === 'while';
  const isTyped = call?.handle?.symbol?.name === '*STDIN' && assignmentOf(read) !== undefined;
  const isCompared = conditionAround(read) === conditionAround(other.source?.parent ?? read);
  return !(isSureLine && !isCompared) && !(isTyped && !conditionAround(read));
}
