import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { callsByHandle } from '../../model/queries/handles';
import { callsIn, comesBefore } from '../../model/queries/order';
import { Reach } from '../../model/queries/search';
import { contextOf, loopTestedBy } from '../../syntax/context';
import { assignmentOf, headOf, neighbour, statementOf } from '../../syntax/surroundings';
import type { Node } from '../../syntax/tree';
import { closest, contains } from '../../syntax/walk';
import { fixOf, manually, replace } from '../editing/edits';
import { handleName } from '../editing/opens';
import { brief, type Rule } from '../rule';

export const wrongDiamond: Rule = {
  id: 'wrong-diamond',
  level: 'warning',
  summary: '`<>` reads something else than was meant.',
  why: '`<>` reads the files in `@ARGV`, or else standard input, whatever was just opened. And all uses of it share one handle, `ARGV`: inside another `<>` loop, `local @ARGV` is ignored until the outer file ends.',
  silentOn: 'A handle that is read too; `STDIN` opened anew; `local *ARGV`; a prompt for one line.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nwhile (<>) { print }",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nwhile (<$in>) { print }",
  fix: 'Unsafe: reads from the handle that was opened.',
  *check(model) {
    for (const read of diamonds(model)) {
      const { node } = read;
      const outer = isUnderLocalArgv(model, node) ? outerLoopOf(model, node) : undefined;
      if (outer) {
        yield {
          at: node,
          message:
            'This goes on reading the file of the outer <> loop, whatever local @ARGV holds. Open the file, or use local *ARGV.',
          cause: { at: outer, message: 'This loop has ARGV open.' },
        };
      }
      const open = readsMany(node) ? unreadOpenBefore(model, node) : undefined;
      const name = open && handleName(model, open);
      if (!open || !name) continue;
      yield {
        at: node,
        message: `<> reads the files on the command line, or waits for standard input, and the file just opened is never read. Write <${brief(name)}>.`,
        cause: { at: headOf(open.node), message: 'Opened here.' },
        // Where the path is an argument, `<>` reads that file anyway, and others besides.
        fix: () =>
          /^\$?\w+$/.test(name)
            ? manually(fixOf(`Read from ${name}`, replace(node, `<${name}>`)), usesArguments(model))
            : undefined,
      };
    }
  },
};

const diamonds = (model: Model): IoCall[] =>
  model.callsTo('readline').filter(({ node, handle }) => node.kind === 'readline' && !handle);

const readsMany = (read: Node): boolean =>
  contextOf(read) === 'list' || loopTestedBy(assignmentOf(read) ?? read) !== undefined;

const usesArguments = ({ text }: Model): boolean => /ARGV|\bshift\b/.test(text);

function unreadOpenBefore(model: Model, read: Node): IoCall | undefined {
  const statement = statementOf(read);
  const start = (neighbour(statement, -3) ?? statement.parent).start;
  const open = callsIn(model, { start, end: statement.start }).findLast(
    ({ opening }) => opening?.kind === 'file' && !opening.mode?.writes,
  );
  const symbol = open?.handle?.symbol;
  if (
    !open ||
    !symbol ||
    /^\*(?:STDIN|ARGV)$/.test(symbol.name) ||
    symbol.hasHiddenUses ||
    !comesBefore(open.node, read)
  )
    return undefined;
  const isIdle = (it: Node): boolean => {
    const call = callsByHandle(model).get(it.parent?.kind === 'declaration' ? it.parent : it);
    return call === open || (call?.name === 'close' && it.start > read.start);
  };
  return symbol.references.every(isIdle) ? open : undefined;
}

function isUnderLocalArgv({ names }: Model, read: Node): boolean {
  const isLocalized = (sigil: string): boolean =>
    (names.symbols.findGlobal(sigil, 'ARGV')?.references ?? []).some(
      (it) =>
        closest(it, ({ kind }) => kind !== 'list')?.kind === 'declaration' &&
        it.start < read.start &&
        contains(statementOf(it).parent, read),
    );
  return isLocalized('@') && !isLocalized('*');
}

function outerLoopOf(model: Model, read: Node): Node | undefined {
  const reach = new Reach(model, [read]);
  return diamonds(model).find(({ node }) => {
    const loop = node === read ? undefined : loopTestedBy(assignmentOf(node) ?? node);
    return loop && reach.isInside(loop.body);
  })?.node;
}
