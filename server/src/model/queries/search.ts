// Searches of the whole file, each made once and only when a rule or a fix asks.
import { addTo, memoize } from '../../common/collections';
import { countWhile } from '../../syntax/sorted';
import type { Node, Span, Sub } from '../../syntax/tree';
import { closest, forEachChild } from '../../syntax/walk';
import type { Model } from '../model';
import { isModification } from '../names/references';
import { callSites } from './callers';

type ByKind = Partial<Record<Node['kind'], Node[]>>;

function collect(top: Node, found: ByKind): ByKind {
  const visit = (node: Node): void => {
    const { kind } = node;
    if (kind === 'variable' || kind === 'text' || kind === 'number') return;
    (found[kind] ??= []).push(node);
    forEachChild(node, visit);
  };
  visit(top);
  return found;
}

/** An edit makes an outermost sub anew or leaves it whole, so only the edited one is searched again. */
const nodesInSub = memoize((sub: Sub) => collect(sub, {}));

const nodesByKind = memoize(({ tree: { root } }: Model) => {
  let current: ByKind = { block: [root] };
  const stretches = [current];
  for (const statement of root.statements) {
    if (statement.kind === 'sub') stretches.push(nodesInSub(statement), (current = {}));
    else collect(statement, current);
  }
  const known: ByKind = {};
  return (kind: Node['kind']): Node[] => (known[kind] ??= concatenated(stretches.map((it) => it[kind] ?? [])));
});

/** `flat` is many times slower. */
function concatenated(lists: readonly Node[][]): Node[] {
  const all: Node[] = [];
  for (const list of lists) for (const node of list) all.push(node);
  return all;
}

type OfKind<Kind, Candidate = Node> = Candidate extends { kind: infer Kinds }
  ? Kind extends Kinds
    ? Candidate
    : never
  : never;

export function nodesOf<Kind extends Exclude<Node['kind'], 'variable' | 'text' | 'number'>>(
  model: Model,
  kind: Kind,
): readonly OfKind<Kind>[] {
  return nodesByKind(model)(kind) as OfKind<Kind>[];
}

/** An anonymous sub counts as part of the code that makes it. */
export function namedSubAround(node: Node): Sub | undefined {
  return closest(node, (it) => it.kind === 'sub' && it.name !== undefined) as Sub | undefined;
}

/** Some places in the file, and the calls that lead to them through its subs. */
export class Reach {
  private readonly bySub = new Map<Sub | undefined, Node[]>();

  constructor(model: Model, places: readonly Node[]) {
    const pending = [...places];
    for (const place of pending) {
      const sub = namedSubAround(place);
      const isFirst = addTo(this.bySub, sub, place).length === 1;
      if (sub && isFirst) for (const site of callSites(model).get(sub) ?? []) pending.push(site);
    }
    for (const nodes of this.bySub.values()) nodes.sort((a, b) => a.start - b.start);
  }

  /** Whether a stretch of one sub, or of the code outside subs, may run one of the places. */
  isFrom(sub: Sub | undefined, { start, end }: Span): boolean {
    const nodes = this.bySub.get(sub) ?? [];
    return (nodes[countWhile(nodes, (it) => it.start < start)]?.start ?? end) < end;
  }

  /** The places in such a stretch, and the calls there that lead to others. */
  placesIn(sub: Sub | undefined, { start, end }: Span): Node[] {
    const nodes = this.bySub.get(sub) ?? [];
    return nodes.slice(
      countWhile(nodes, (it) => it.start < start),
      countWhile(nodes, (it) => it.start < end),
    );
  }

  isInside(code: Node): boolean {
    return this.isFrom(namedSubAround(code), code);
  }
}

/** Each string, command and pattern of the file as it is spelt, after a quote and on a line of its own. */
export const quotedCode = memoize((model: Model): string => {
  const bodies = (['string', 'command', 'glob', 'pattern'] as const).flatMap((kind) =>
    nodesOf(model, kind).map(({ body }) => body),
  );
  return bodies.map((body) => `"${model.source(body)}\n`).join('');
});

/** Whether the file sets a special variable, by one of its names. */
export function setsVariable({ names }: Model, ...all: string[]): boolean {
  return all.some((name) => names.symbols.findGlobal('$', name)?.references.some(isModification));
}
