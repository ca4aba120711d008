import { memoize } from '../../common/collections';
import type { Model } from '../../model/model';
import { callSites } from '../../model/queries/callers';
import type { IoCall } from '../../model/queries/calls';
import { exitsOf } from '../../model/queries/order';
import { isTopic, readsTopic, topicListOf, topicLoopAround } from '../../model/queries/topic';
import { nextMention } from '../../model/queries/variables';
import { loopTestedBy } from '../../syntax/context';
import {
  assignmentOf,
  closestInSub,
  headOf,
  isCallOf,
  loopAround,
  statementOf,
  subAround,
} from '../../syntax/position';
import type { Branch, Expression, Node, Sub, While } from '../../syntax/tree';
import { contains, findInside, flatten, literalText } from '../../syntax/walk';
import { insert } from '../editing/edits';
import { fixOf, withheld } from '../editing/repairs';
import { firstTime, type Rule } from '../rule';

export const clobberedTopic: Rule = {
  id: 'clobbered-topic',
  level: 'warning',
  summary: '`while (<$fh>)` overwrites the `$_` of a loop around it.',
  why: 'In `for`, `map` and `grep`, `$_` is the item itself, and `while (<$fh>)` assigns to it without `local`, as does a loop over `readdir`. Each item of the list ends up undefined; on a constant the script dies. It is a hint where nothing in sight uses the item or the list again.',
  silentOn:
    'A `local $_` before the read; a list that is a temporary copy, where `$_` is not used afterwards; a read in a called sub, under a condition that is not about files.',
  bad: "for (@paths) {\n    open my $in, '<', $_ or die \"Cannot read '$_': $!\";\n    while (<$in>) { print }\n}",
  good: "for my $path (@paths) {\n    open my $in, '<', $path or die \"Cannot read '$path': $!\";\n    while (my $line = <$in>) { print $line }\n}",
  fix: 'Unsafe: reads into `local $_`.',
  change: 'the outer $_ keeps its value',
  *check(model) {
    const isNew = firstTime();
    for (const call of model.callsTo('readline', 'readdir')) {
      const assignment = assignmentOf(call.node);
      const isWritten = assignment !== undefined && isTopic(assignment.target);
      const loop = call.form === 'method' ? undefined : loopTestedBy(isWritten ? assignment : call.node);
      // In the loop itself, a plain `$_ = <$fh>` may be meant to set the item.
      const victim =
        (loop && victimAround(model, loop)) ?? (loop || isWritten ? victimOfCaller(model, call) : undefined);
      if (!victim || !isNew(contains(victim, call.node) ? victim : call.sub)) continue;
      yield {
        at: call.node,
        level: isMissed(model, victim, call.node) ? undefined : 'hint',
        message:
          'This read assigns to $_, which is an item of a list that is being looped over, and so wipes it. Read into a variable, or use local $_.',
        cause: { at: headOf(topicListOf(victim)?.[0] ?? victim), message: '$_ is an item of this list.' },
        fix: () =>
          !loop || mayUseLastLine(model, loop)
            ? withheld('Later code may use the line that is left in $_.')
            : fixOf(
                'Read into local $_',
                isWritten ? insert(assignment.start, 'local ') : insert(call.node.start, 'local $_ = '),
              ),
      };
    }
  },
};

/** A loop that is left early has its line still in `$_`, which `local` would take back. */
function mayUseLastLine(model: Model, loop: While): boolean {
  const stops = exitsOf(model, loop).some((it) => isCallOf(it, 'last', 'goto'));
  return stops && readsTopic(statementOf(loop).parent, loop.end);
}

const localTopics = memoize(({ names }: Model) =>
  ['$', '*']
    .flatMap((sigil) => names.symbols.findGlobal(sigil, '_')?.references ?? [])
    .filter(({ parent }) => (parent?.kind === 'list' ? parent.parent : parent)?.kind === 'declaration'),
);

function isLocalized(model: Model, node: Node, within: Node): boolean {
  return localTopics(model).some(
    (it) => it.start < node.start && contains(within, it) && contains(statementOf(it).parent, node),
  );
}

/** The loop whose items are lost when `$_` is assigned at a node. */
function victimAround(model: Model, node: Node): Node | undefined {
  const loop = topicLoopAround(node);
  if (!loop || isLocalized(model, node, loop)) return undefined;
  const items = flatten((topicListOf(loop) ?? []) as Parameters<typeof flatten>[0]);
  const isCopy = items.every(isTemporary);
  return !isCopy || readsTopic(loop, node.end) || (loop.kind === 'call' && loop.name === 'grep') ? loop : undefined;
}

function victimOfCaller(model: Model, { node, sub }: IoCall): Node | undefined {
  if (!sub || topicLoopAround(node) || isLocalized(model, node, sub) || isOptional(model, node)) return undefined;
  return callSites(model)
    .get(sub)
    ?.map((site) => victimAround(model, site))
    .find(Boolean);
}

/** Whether a condition that is not about files leads to a node, so that the arguments of a call may rule it out. */
function isOptional(model: Model, node: Node): boolean {
  const isAboutFiles = ({ condition }: Branch): boolean =>
    findInside(condition, (it) => !!model.callAt(it)) !== undefined;
  return closestInSub(node, (it) => it.kind === 'if' && !it.branches.some(isAboutFiles)) !== undefined;
}

/** Whether no variable has the items of a list. */
function isTemporary(list: Node): boolean {
  if (list.kind !== 'dereference') return /^(?:call|method|glob|readline|command|binary)$/.test(list.kind);
  const [only] = list.target.kind === 'block' ? list.target.statements : [];
  return (only?.kind === 'statement' ? only.expression : list.target).kind === 'anonymousArray';
}

/** Whether the script dies of it, or goes on to use what is wiped. */
function isMissed(model: Model, victim: Node, read: Node): boolean {
  const items = flatten((topicListOf(victim) ?? []) as Expression[]);
  const from = contains(victim, read)
    ? (loopAround(read) ?? read).end
    : (callSites(model)
        .get(subAround(read) as Sub)
        ?.find((it) => contains(victim, it))?.end ?? victim.end);
  const isUsedLater = (it: Node): boolean =>
    it.kind === 'variable' && nextMention(model.names.symbols.of(it), victim.end) !== undefined;
  return (
    isCallOf(victim, 'grep') ||
    readsTopic(victim, from) ||
    items.some((it) => literalText(it) !== undefined || it.kind === 'number' || isUsedLater(it))
  );
}
