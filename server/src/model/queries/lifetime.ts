import { addTo } from '../../common/collections';
import { search, type FlowGraph, type Point } from '../../syntax/flowGraph';
import { subAround } from '../../syntax/position';
import { lastFrom } from '../../syntax/sorted';
import type { Block, Node, Span, Sub } from '../../syntax/tree';
import { contains, unwrap } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { callSites } from './callers';
import { endOf, endsByLeaving, graphOf, stopOf } from './order';

// When a bareword handle is open, as the graph of control flow shows it. A lexical needs more than the bareword did:
// it closes on each way out of its scope, and dies where it is used before any open.

/** One mention of a bareword handle. */
export interface Mention {
  node: Node;
  call: IoCall | undefined;
}

type Role = 'open' | 'close' | 'use';

function rolesOf(graph: FlowGraph, mentions: readonly Mention[]): Map<Point, Role> {
  return new Map(
    mentions.map(({ node, call }) => [
      endOf(graph, call?.node ?? node),
      call?.opening ? 'open' : call?.name.startsWith('close') ? 'close' : 'use',
    ]),
  );
}

export function bySub(mentions: readonly Mention[]): Map<Sub | undefined, Mention[]> {
  const parts = new Map<Sub | undefined, Mention[]>();
  for (const mention of mentions) addTo(parts, subAround(mention.node), mention);
  return parts;
}

/** From the first mention to the last. */
export function extentOf(mentions: readonly Mention[]): Span {
  return { start: mentions[0]?.node.start ?? 0, end: mentions.at(-1)?.node.end ?? 0 };
}

export interface Lifetime {
  /** Whether an open is tried before each use. */
  isOpenedFirst: boolean;
  isUsedClosed: boolean;
  /** How the code can be left while the handle is open. */
  isLeftOpen: boolean;
  isOpenAtDie: boolean;
  /** The calls and the like that may run while it is. */
  whileOpen: Node[];
}

const RUNS_CODE = /^(?:call|word|method|sub|pattern|dereference|readline|unparsed)$/;

/** What becomes of a handle in those statements of a block that hold all the mentions, which are of one sub. */
export function lifetimeIn(model: Model, mentions: readonly Mention[], { statements }: Block): Lifetime {
  const extent = extentOf(mentions);
  const stretch = {
    start: lastFrom(statements, extent.start)?.start ?? 0,
    end: lastFrom(statements, extent.end - 1)?.end ?? 0,
  };
  const graph = graphOf(model, mentions[0] && subAround(mentions[0].node));
  const roles = rolesOf(graph, mentions);
  const all = (...wanted: Role[]): Point[] =>
    [...roles].flatMap(([point, role]) => (wanted.includes(role) ? point : []));
  const isOutside = ({ node }: Point): boolean => node !== undefined && (!node.parent || !contains(stretch, node));
  const hasFailed = ({ kind, node }: Point): boolean =>
    kind === 'false' &&
    node !== undefined &&
    roles.get(endOf(graph, node.kind === 'assignment' ? unwrap(node.value) : node)) === 'open' &&
    node.kind !== 'logical';
  const lifetime: Lifetime = {
    isOpenedFirst: !search(all('use', 'close'), 'previous', (it) =>
      isOutside(it) || it === graph.entry ? 'found' : roles.get(it) !== 'open',
    ),
    isUsedClosed: search(all('close'), 'next', (it) =>
      isOutside(it) || roles.get(it) === 'open' ? false : roles.has(it) ? 'found' : true,
    ),
    isLeftOpen: false,
    isOpenAtDie: false,
    whileOpen: [],
  };
  search(all('open'), 'next', (it) => {
    lifetime.isLeftOpen ||= isOutside(it) || it.kind === 'returns';
    lifetime.isOpenAtDie ||= it.kind === 'dies' || (it.node !== undefined && stopOf(model, it.node) === 'dies');
    if (isOutside(it) || hasFailed(it) || roles.get(it) === 'close') return false;
    if (it.kind === 'done' && it.node && RUNS_CODE.test(it.node.kind)) lifetime.whileOpen.push(it.node);
    return true;
  });
  return lifetime;
}

const MAX_CALL_DEPTH = 8;

/** Whether an open is tried before each use in the whole file, through the calls of its subs. `isClosedWorld`: no other file calls them. */
export function isOpenedFirstInFile(model: Model, mentions: readonly Mention[], isClosedWorld: boolean): boolean {
  const own = bySub(mentions);
  // A closure runs no earlier than it is made, and perhaps never.
  const sitesOf = (sub: Sub): Node[] => (sub.name === undefined ? [sub] : (callSites(model).get(sub) ?? []));
  const callees = new Map<Node, Sub>();
  const involved = new Set(own.keys());
  for (const sub of involved) {
    for (const site of sub ? sitesOf(sub) : []) {
      callees.set(site, sub as Sub);
      involved.add(subAround(site));
    }
  }
  const verdicts = new Map<Sub | undefined, { needsOpen: boolean; opens: boolean }>();
  const verdictOf = (sub: Sub | undefined, depth: number): { needsOpen: boolean; opens: boolean } => {
    const known = verdicts.get(sub);
    if (known ?? depth > MAX_CALL_DEPTH) return known ?? { needsOpen: true, opens: false };
    const verdict = { needsOpen: false, opens: false };
    verdicts.set(sub, verdict);
    const graph = graphOf(model, sub);
    const roles = rolesOf(graph, own.get(sub) ?? []);
    let mayEnd = false as boolean;
    search([graph.entry], 'next', (point) => {
      const { node, kind } = point;
      const callee = kind === 'done' && node ? callees.get(node) : undefined;
      const { needsOpen = false, opens = false } = callee ? verdictOf(callee, depth + 1) : {};
      verdict.needsOpen ||= needsOpen || (roles.get(point) ?? 'open') !== 'open';
      mayEnd ||= kind === 'returns';
      return roles.get(point) !== 'open' && !(opens && node?.kind !== 'sub' && node?.parent?.kind !== 'unary');
    });
    verdict.opens = !mayEnd && (sub !== undefined || !endsByLeaving(model, model.tree.root));
    return verdict;
  };
  const main = verdictOf(undefined, 0);
  const areCallersKnown = [...involved].every(
    (sub) => sub?.name === undefined || !verdictOf(sub, 0).needsOpen || (isClosedWorld && callSites(model).has(sub)),
  );
  return !main.needsOpen && (areCallersKnown || main.opens);
}
