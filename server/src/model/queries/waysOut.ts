import { search } from '../../syntax/flowGraph';
import { assignmentOf, closestInSub, hasModifier, isCallOf, statementOf, subAround } from '../../syntax/position';
import type { Node } from '../../syntax/tree';
import { contains, findInside, outermost } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { signalHandlers } from '../names/implicitCalls';
import { waysTo } from './callers';
import { isOnAnotherPath } from './guards';
import { endOf, graphOf, stopOf } from './order';
import { Reach, namedSubAround } from './search';

// The ways out of a sub or a script that leave something undone.

/** Each costs a search of its unit. */
export const MAX_STARTS = 50;

/** A step that is taken only if there is something to undo, as `unlink $lock if -e $lock`, counts as taken. */
function stretchOf(model: Model, start: Node, undo: Node): Node {
  const isPlain = (it: Node): boolean =>
    !contains(it, start) && !findInside(it, (inner) => isCallOf(inner, 'return') || !!stopOf(model, inner));
  let stretch = hasModifier(statementOf(undo)) || statementOf(undo).kind === 'statement' ? statementOf(undo) : undo;
  for (
    let it = closestInSub(stretch, ({ kind }) => kind !== 'block' && kind !== 'branch');
    it && isPlain(it);
    it = closestInSub(it, ({ kind }) => kind !== 'block' && kind !== 'branch')
  )
    stretch = it;
  return contains(stretch, start) ? undo : stretch;
}

export interface WaysOut {
  /** Each `return`, and each call that ends the run. */
  exits: Node[];
  reachesEnd: boolean;
  /** Whether any path does come to a step that undoes it. */
  isEverUndone: boolean;
}

/** Where the paths lead from a call that worked, past all of `undoing`. */
export function waysOutPast(model: Model, { node, sub }: IoCall, undoing: readonly Node[]): WaysOut {
  const graph = graphOf(model, sub);
  const stretches = new Set(undoing.map((it) => stretchOf(model, node, it)));
  const exits: Node[] = [];
  const whole = assignmentOf(node) ?? node;
  const tested = isCallOf(outermost(whole).parent, 'defined') ? outermost(whole).parent : whole;
  let [reachesEnd, isEverUndone] = [false, false];
  search([endOf(graph, node)], 'next', ({ kind, node: at }) => {
    isEverUndone ||= at !== undefined && stretches.has(at);
    if (at && (stretches.has(at) || (kind === 'false' && at === tested))) return false;
    reachesEnd ||= kind === 'returns';
    const leaves = kind === 'done' && at && (isCallOf(at, 'return') || stopOf(model, at));
    if (
      leaves &&
      !closestInSub(at, (it) => it.kind === 'eval' || it.kind === 'try') &&
      !isOnAnotherPath(model, node, at)
    )
      exits.push(at);
    return !leaves;
  });
  return { exits: exits.sort((a, b) => a.start - b.start), reachesEnd, isEverUndone };
}

/** Some calls of a unit, and those there that lead to any of them through subs. */
export function leadingTo(model: Model, calls: readonly IoCall[], { node }: IoCall): Node[] {
  const places = new Reach(
    model,
    calls.map((it) => it.node),
  ).placesIn(namedSubAround(node), model.tree.root);
  return places.filter((it) => it !== node && subAround(it) === subAround(node));
}

/** Whether any of some calls may run as the script ends or a guard object goes. A signal handler does neither. */
export function runsAtEnd(model: Model, calls: readonly IoCall[]): boolean {
  const places = calls.flatMap(({ sub, node }) => (sub && signalHandlers(model.names).has(sub) ? [] : node));
  const { byHook, byCallback } = waysTo(model, places);
  return byHook || byCallback;
}
