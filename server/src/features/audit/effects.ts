// Lists each deed once: at the call that supplies its path, or else where it is done.
import { addTo } from '../../common/collections';
import type { Model } from '../../model/model';
import { callersOf } from '../../model/queries/callers';
import { does, type IoCall } from '../../model/queries/calls';
import { setsVariable } from '../../model/queries/search';
import { input, piecesOf } from '../../model/queries/values';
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
  /** The calls that supply nothing, each with the call below it that is listed in its place. */
  const idle = new Map<IoCall, IoCall>();
  const depthOf = ({ through = [] }: IoCall): number => through.length;
  for (const [call, deeds] of [...done].sort(([a], [b]) => depthOf(a) - depthOf(b))) {
    const below = call.through && byWay.get(keyOf(call, call.through));
    if (!below) continue;
    const listed = idle.get(below) ?? below;
    const isSame = textOf(deeds) === textOf(done.get(below));
    if (isSame && (listed !== below || call.node.kind === 'method' || !takesPath(model, below))) {
      idle.set(call, listed);
      done.get(listed)?.forEach(({ target }, i, all) => {
        all[i] = { ...(all[i] as Deed), target: { ...target, from: target.from | (deeds[i]?.target.from ?? 0) } };
      });
    } else addTo(madeFor, below, call.node);
  }
  const isHandedOver = (call: IoCall): boolean => {
    const sites = new Set(madeFor.get(call));
    return sites.size > 0 && call.sub !== undefined && callersOf(model, call.sub).every((it) => sites.has(it));
  };
  const byOperation = new Map<IoCall, IoCall[]>();
  for (const call of done.keys()) {
    const operation = (call.through && byWay.get(keyOf(call, call.through.slice(-1)))) ?? call;
    if (!idle.has(call) && !isHandedOver(call)) addTo(byOperation, operation, call);
  }
  const listed = [...byOperation].flatMap(([operation, calls]) =>
    isChorus(calls.map((it) => done.get(it)?.[0])) ? operation : calls,
  );
  return listed.flatMap((call) =>
    (done.get(call) ?? []).map((deed) => ({ ...deed, at: call.node.start, via: subsOn(model, call) })),
  );
}

const MAX_CHORUS = 30;

/** One program that is run for very many callers, as a logger is, would bury all else. */
function isChorus(deeds: readonly (Deed | undefined)[]): boolean {
  const programs = new Set(deeds.map((it) => (it?.action === 'run' ? it.target.text.split(' ', 1)[0] : undefined)));
  return deeds.length > MAX_CHORUS && programs.size === 1 && !programs.has(undefined);
}

/** A longer sub does work of its own on what it is given. */
const MAX_WRAPPER = 8;

/** Whether a sub is handed the path of one of its calls, as opposed to working it out of its arguments. */
function takesPath({ names }: Model, { sub, args, paths }: IoCall): boolean {
  const isWrapper = (names.units.get(sub)?.size ?? Infinity) <= MAX_WRAPPER;
  return (
    isWrapper || [...args, ...paths].some(({ value }) => piecesOf(value).some((it) => it.get(input) !== undefined))
  );
}

function subsOn(model: Model, call: IoCall): string[] {
  return wayOf(call)
    .filter((node) => model.callAt(node)?.name === '&')
    .map((node) => ('name' in node && node.name ? node.name : 'a sub in a variable'));
}

/** `<>` opens the files that the command line names, and under `-i` it rewrites them. */
function ofArguments(model: Model): Placed[] {
  const reads = model.calls.flatMap(({ node }) =>
    node.kind === 'readline' && (!node.handle || (node.handle.kind === 'word' && node.handle.name === 'ARGV'))
      ? node
      : [],
  );
  const starts = [...(switchesOf(model.tree).readsLines ? [0] : []), ...reads.map(({ start }) => start)];
  const edits = hasSwitch(model.tree, 'i') || setsVariable(model, '^I');
  const actions = edits ? (['read', 'write'] as const) : (['read'] as const);
  return starts.flatMap((at) =>
    actions.map((action) => ({ at, action, target: plainTarget('{@ARGV}', 'argument'), via: [] })),
  );
}
