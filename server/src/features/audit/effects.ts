// Lists each deed once: at the call that supplies its path, or else where it is done.
import { addTo } from '../../common/collections';
import type { Model } from '../../model/model';
import { callersOf } from '../../model/queries/callers';
import { does, type IoCall } from '../../model/queries/calls';
import { nodesOf, setsVariable } from '../../model/queries/search';
import { hasSwitch, switchesOf } from '../../syntax/switches';
import type { Node } from '../../syntax/tree';
import type { PerlDocument } from '../document';
import { deedsOf, type Deed } from './deeds';
import type { Effect } from './report';
import { plainTarget, sourcesIn } from './targets';

interface Placed extends Deed {
  at: number;
  via: string[];
}

/** The calls from a line down to the operation itself. */
const wayOf = ({ node, through = [] }: IoCall): Node[] => [node, ...through];

function keyOf(call: IoCall, way: readonly Node[]): string {
  const what = does(call, 'run') || call.opening?.kind === 'pipe' ? 'run' : call.row.name;
  return [what, ...way.flatMap(({ start, end }) => [start, end])].join();
}

const textOf = (deeds: readonly Deed[] = []): string =>
  deeds.map(({ target, to }) => `${target.text} ${to?.text ?? ''}`).join();

export function effectsIn({ model, lines }: PerlDocument): Effect[] {
  const effects = [...ofCalls(model), ...ofArguments(model)]
    .sort((a, b) => a.at - b.at)
    .map(({ at, action, target, to, via, by }): Effect => ({
      line: lines.numberAt(at) + 1,
      action,
      target: target.text,
      to: to?.text,
      from: sourcesIn(target.from | (to?.from ?? 0)),
      via: by === undefined ? via : [...via, by],
    }));
  return [...new Map(effects.map((it) => [JSON.stringify(it), it])).values()];
}

function ofCalls(model: Model): Placed[] {
  const done = new Map(
    model.effects.map((call) => [call, deedsOf(model, call)] as const).filter(([, deeds]) => deeds.length > 0),
  );
  const byWay = new Map([...done.keys()].map((call) => [keyOf(call, wayOf(call)), call]));
  /** For a call in a sub, the calls of that sub for which it is made again. */
  const madeFor = new Map<IoCall, Node[]>();
  const idle = new Set<IoCall>();
  for (const [call, deeds] of done) {
    const below = call.through && byWay.get(keyOf(call, call.through));
    if (!below) continue;
    // Such a call gives nothing to a method that works on a field of its object.
    if (call.node.kind === 'method' && textOf(deeds) === textOf(done.get(below))) idle.add(call);
    else addTo(madeFor, below, call.node);
  }
  const isHandedOver = (call: IoCall): boolean => {
    const sites = new Set(madeFor.get(call));
    return sites.size > 0 && call.sub !== undefined && callersOf(model, call.sub).every((it) => sites.has(it));
  };
  return [...done].flatMap(([call, deeds]) =>
    idle.has(call) || isHandedOver(call)
      ? []
      : deeds.map((deed) => ({ ...deed, at: call.node.start, via: subsOn(model, call) })),
  );
}

function subsOn(model: Model, call: IoCall): string[] {
  return wayOf(call)
    .filter((node) => model.callAt(node)?.name === '&')
    .map((node) => ('name' in node && node.name ? node.name : 'a sub in a variable'));
}

/** `<>` opens the files that the command line names, and under `-i` it rewrites them. */
function ofArguments(model: Model): Placed[] {
  const reads = nodesOf(model, 'readline').filter(
    ({ handle }) => !handle || (handle.kind === 'word' && handle.name === 'ARGV'),
  );
  const starts = [...(switchesOf(model.tree).readsLines ? [0] : []), ...reads.map(({ start }) => start)];
  const edits = hasSwitch(model.tree, 'i') || setsVariable(model, '^I');
  const actions = edits ? (['read', 'write'] as const) : (['read'] as const);
  return starts.flatMap((at) =>
    actions.map((action) => ({ at, action, target: plainTarget('{@ARGV}', 'argument'), via: [] })),
  );
}
