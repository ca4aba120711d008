import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { callsByHandle } from '../../model/queries/handles';
import { hasUnreadFile, useElsewhere } from '../../model/queries/linking';
import { barewordOf } from '../../model/queries/openings';
import { callsIn, succeedsBefore } from '../../model/queries/order';
import { Reach } from '../../model/queries/search';
import { sharesPackage } from '../../model/queries/unseenCode';
import { isFromCommandLine, origin } from '../../model/queries/values';
import { isLineByLine, loopDrivenBy } from '../../syntax/context';
import { headOf, neighbour, statementOf } from '../../syntax/position';
import { namesAny } from '../../syntax/shape';
import type { Node } from '../../syntax/tree';
import { closest } from '../../syntax/walk';
import { replace } from '../editing/edits';
import { handleName } from '../editing/opens';
import { fixOf, manually, NO_FIT, withheld } from '../editing/repairs';
import { brief, type Rule } from '../rule';

export const wrongDiamond: Rule = {
  id: 'wrong-diamond',
  level: 'warning',
  summary: '`<>` reads something else than was meant.',
  why: '`<>` reads the files in `@ARGV`, or else standard input, whatever was just opened. And all uses of it share one handle, `ARGV`: inside another `<>` loop, `local @ARGV` is ignored until the outer file ends.',
  silentOn:
    'A handle that is read too, or that a library may read; an open of a file that is still in `@ARGV`; `STDIN` opened anew; `local *ARGV`; a prompt for one line.',
  bad: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nwhile (<>) { print }",
  good: "open my $in, '<', $path or die \"Cannot read '$path': $!\";\nwhile (<$in>) { print }",
  fix: 'Unsafe: reads from the handle that was opened.',
  change: 'reads the opened file',
  *check(model) {
    const outers = outerLoops(model);
    for (const read of diamonds(model)) {
      const { node } = read;
      const outer = outers.get(node);
      if (outer) {
        yield {
          at: node,
          message:
            'This goes on reading the file of the outer <> loop, whatever local @ARGV holds. Open the file, or use local *ARGV.',
          cause: { at: outer, message: 'This loop has ARGV open.' },
          fix: () => withheld('Only you can tell whether to open the file or to make ARGV local.'),
        };
      }
      const open = isLineByLine(node) ? unreadOpenBefore(model, node) : undefined;
      const name = open && handleName(model, open);
      if (!open || !name) continue;
      yield {
        at: node,
        message: `<> reads the files on the command line, or waits for standard input, and the file just opened is never read. Write <${brief(name)}>.`,
        cause: { at: headOf(open.node), message: 'Opened here.' },

        fix: () =>
          /^\$?\w+$/.test(name)
            ? manually(
                fixOf(`Read from ${name}`, replace(node, `<${name}>`)),
                usesArguments(model) && 'The script takes arguments, and <> may be meant to read them all.',
              )
            : NO_FIT,
      };
    }
  },
};

const diamonds = (model: Model): IoCall[] =>
  model.callsTo('readline').filter(({ node, handle }) => node.kind === 'readline' && !handle);

const usesArguments = memoize(({ tree }: Model): boolean =>
  namesAny(tree.root, (name) => name.endsWith('ARGV') || name === 'shift'),
);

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
    !succeedsBefore(model, open.node, read)
  )
    return undefined;
  const [path] = open.paths;
  // An argument that is still in `@ARGV` is what `<>` reads.
  if (
    path &&
    (namesAny(path.node, (name) => name === '@ARGV') ||
      (path.value.get(isFromCommandLine) && path.value.get(origin)?.parent?.kind === 'subscript'))
  )
    return undefined;
  const word = barewordOf(model, open);
  if (word ? (useElsewhere(model, word) ?? hasUnreadFile(model)) : !symbol.declaration && sharesPackage(model))
    return undefined;
  const isIdle = (it: Node): boolean => {
    const call = callsByHandle(model).get(it.parent?.kind === 'declaration' ? it.parent : it);
    return call === open || (call?.name === 'close' && it.start > read.start);
  };
  return symbol.references.every(isIdle) ? open : undefined;
}

/** The blocks in which `@ARGV`, or all of the glob, is local, each with where that starts. */
const localArgvs = memoize(({ names }: Model) =>
  ['@', '*'].map((sigil) => {
    const references = names.symbols.findGlobal(sigil, 'ARGV')?.references ?? [];
    const locals = references.filter((it) => closest(it, ({ kind }) => kind !== 'list')?.kind === 'declaration');
    return new Map<Node, number>(locals.map((it) => [statementOf(it).parent, it.start]));
  }),
);

function isUnderLocalArgv(model: Model, read: Node): boolean {
  const [array, glob] = localArgvs(model).map((blocks) =>
    closest(read, (it) => (blocks.get(it) ?? Infinity) < read.start),
  );
  return array !== undefined && glob === undefined;
}

/** Each costs a search through the calls of the file. */
const MAX_LOCAL_READS = 20;

/** For each `<>` under `local @ARGV`, the `<>` of a loop that leads to it. */
function outerLoops(model: Model): Map<Node, Node | undefined> {
  const all = diamonds(model).map(({ node }) => node);
  const inner = all.filter((read) => isUnderLocalArgv(model, read)).slice(0, MAX_LOCAL_READS);
  return new Map(
    inner.map((read) => {
      const reach = new Reach(model, [read]);
      const leadsToIt = (other: Node): boolean => {
        const loop = other === read ? undefined : loopDrivenBy(other);
        return loop !== undefined && reach.isInside(loop.body);
      };
      return [read, all.find(leadsToIt)];
    }),
  );
}
