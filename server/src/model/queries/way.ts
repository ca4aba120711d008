import { closestInSub, isCallOf, statementOf, subAround } from '../../syntax/position';
import { variablesIn } from '../../syntax/template';
import type { Node, Variable } from '../../syntax/tree';
import { allInside, contains } from '../../syntax/walk';
import { madeFrom } from '../facts/input';
import type { IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { isModification } from '../names/references';
import { calleeOf, callersOf } from './callers';
import { isTopic, topicListOf, topicLoopAround } from './topic';

// How a value gets from its source to a call. The walk keeps only the two ends, so the way between is sought for the
// few values that are reported.

export interface Waypoint {
  node: Node;
  kind: 'assigned' | 'returned' | 'passed';
}

export interface Way {
  /** From the source on. */
  points: Waypoint[];
  /** The variables and the elements that carry the value. */
  carriers: Node[];
}

interface Hop {
  code: Node;
  point?: Waypoint;
  carrier?: Node;
  next?: Hop;
}

const MAX_HOPS = 300;

/** The shortest way by which `source` leads into `code`. */
export function wayTo(model: Model, source: Node, code: Node): Way {
  const hops: Hop[] = [{ code }];
  const seen = new Set<Node>([code]);
  for (const hop of hops) {
    if (contains(hop.code, source)) return wayFrom(hop, source);
    for (const earlier of hopsBefore(model, hop.code)) {
      if (hops.length < MAX_HOPS && !seen.has(earlier.code)) hops.push({ ...earlier, next: hop });
      seen.add(earlier.code);
    }
  }
  return { points: [], carriers: variablesIn(code) };
}

function wayFrom(first: Hop, source: Node): Way {
  const way: Way = { points: [], carriers: [] };
  for (let hop: Hop | undefined = first; hop; hop = hop.next) {
    // The statement of the source is shown already.
    if (hop.point && statementOf(hop.point.node) !== statementOf(source)) way.points.push(hop.point);
    if (hop.carrier) way.carriers.push(hop.carrier);
  }
  return way;
}

function hopsBefore(model: Model, code: Node): Hop[] {
  return allInside(code, ({ kind }) => /^(?:variable|call|word|method)$/.test(kind)).flatMap((node): Hop[] => {
    if (node.kind === 'variable' && node.name !== '_') return settingsOf(model, node);
    if (node.kind === 'variable' || (isCallOf(node, 'shift') && node.args.length === 0))
      return implicitSources(model, node);
    const body = calleeOf(model, node)?.body;
    const results = body ? [...allInside(body, (it) => isCallOf(it, 'return')), ...body.statements.slice(-1)] : [];
    return results.map((it) => ({
      code: it,
      point: { node: it.kind === 'statement' ? it.expression : it, kind: 'returned' },
    }));
  });
}

function settingsOf(model: Model, variable: Variable): Hop[] {
  const carrier =
    variable.parent?.kind === 'subscript' && variable.parent.base === variable ? variable.parent : variable;
  const isEarlier = (it: Node): boolean => it.start < variable.start || subAround(it) !== subAround(variable);
  const { references } = model.names.symbols.of(variable);
  return references
    .slice(0, MAX_HOPS)
    .filter((it) => isEarlier(it) && isModification(it))
    .reverse()
    .flatMap((mention): Hop[] => {
      const setting = closestInSub(
        mention,
        ({ kind }) => kind === 'assignment' || kind === 'foreach' || kind === 'call',
      );
      const code =
        setting?.kind === 'assignment' ? setting.value : setting?.kind === 'foreach' ? setting.list : setting;
      return code ? [{ code, carrier, point: { node: mention, kind: 'assigned' } }] : [];
    });
}

/** Where `$_` and the arguments of a sub come from. */
function implicitSources(model: Model, node: Node): Hop[] {
  const loop = isTopic(node) ? topicLoopAround(node) : undefined;
  if (loop) return (topicListOf(loop) ?? []).map((code) => ({ code }));
  const sub = subAround(node);
  return (sub ? callersOf(model, sub) : []).map((code) => ({ code, point: { node: code, kind: 'passed' } }));
}

/** The calls inside subs of this file by which an `inner` call comes to be made, outermost first. */
export function wayInto(model: Model, call: IoCall): Node[] {
  if (call.form !== 'inner' || call.through) return [...(call.through ?? [])];
  const way: Node[] = [];
  const isSame = (it: IoCall): boolean => it.row === call.row && it.paths.some(({ value }) => value.get(madeFrom));
  for (let at: IoCall | undefined = call; at?.form === 'inner' && way.length < MAX_DEPTH;) {
    const sub = calleeOf(model, at.node);
    at = sub && model.effects.find((it) => it.sub === sub && isSame(it));
    if (at) way.push(at.node);
  }
  return way;
}

const MAX_DEPTH = 8;
