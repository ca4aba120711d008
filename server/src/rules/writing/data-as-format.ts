import type { Model } from '../../model/model';
import { sketchOf, type Argument } from '../../model/queries/calls';
import { setsVariable } from '../../model/queries/search';
import { mayHaveBeenFormat } from '../../model/queries/shownValues';
import { lacks, origin, piecesOf } from '../../model/queries/values';
import { headOf } from '../../syntax/position';
import { hasSwitch } from '../../syntax/switches';
import type { Node } from '../../syntax/tree';
import { replace } from '../editing/edits';
import { fixOf, NO_FIT, withheld } from '../editing/repairs';
import type { Repair, Rule } from '../rule';

export const dataAsFormat: Rule = {
  id: 'data-as-format',
  level: 'hint',
  summary: 'Text that was read is the format of `printf`.',
  why: 'The first argument of `printf` is a format. A `%` in the data starts a conversion, so `100% sure` comes out as `100ure`.',
  silentOn: 'Further arguments; data that is known to be a plain word or a number, or to have no `%`.',
  bad: 'while (my $line = <STDIN>) {\n    printf "> $line";\n}',
  good: 'while (my $line = <STDIN>) {\n    print "> $line";\n}',
  fix: 'Unsafe: uses `print`, where the text has no `%` of its own, has been through no `sprintf` as a format, and `$\\` is not set.',
  change: 'a % in the text is printed as it is',
  *check(model) {
    for (const { node, args } of model.callsTo('printf')) {
      const [format, more] = args;
      if (!format || more || format.value.isList) continue;
      const read = piecesOf(format.value)
        .map((piece) => (lacks(piece, '%') ? undefined : model.callAt(piece.get(origin))))
        .find((call) => call?.access === 'read' || call?.name === 'readpipe');
      if (!read) continue;

      yield {
        at: headOf(node),
        message: 'printf takes this text for a format, so a "%" in the data is eaten with what follows it. Use print.',
        cause: { at: headOf(read.node), message: 'The data is read here.' },
        fix: () => usePrint(model, node, format),
      };
    }
  },
};

function usePrint(model: Model, node: Node, format: Argument): Repair {
  if (mayHaveBeenFormat(model, format.node))
    return withheld('The text is the format of a sprintf too, which would still eat a "%".');
  if (sketchOf(format.value).includes('%'))
    return withheld('The text has a "%" of its own, which print would show as it is.');
  if (mayEndRecords(model)) return withheld('print would add $\\, which this script sets.');
  return fixOf(
    'Use print',
    node.kind === 'call' ? replace({ start: node.nameEnd - 1, end: node.nameEnd }, '') : NO_FIT,
  );
}

/** `print` adds `$\`, which the switch `-l` sets too, and `printf` does not. */
const mayEndRecords = (model: Model): boolean => setsVariable(model, '\\') || hasSwitch(model.tree, 'l');
