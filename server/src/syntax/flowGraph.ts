import type {
  BareBlock,
  Block,
  BlockExpression,
  Call,
  Expression,
  Foreach,
  If,
  MethodCall,
  Node,
  Try,
  While,
  Word,
} from './tree';
import { forEachChild, literalText, unwrap } from './walk';

// The graph of control flow of one sub, or of the code outside subs. It is built in one pass over the tree, in the
// order in which the code runs, and each point leads to those that can come next. It knows nothing of values.

export interface Point {
  /** A statement or a block starts, a node is done, or a condition has come out so; or else the unit is left. */
  kind: 'start' | 'done' | 'true' | 'false' | 'join' | 'returns' | 'dies' | 'exits';
  node: Node | undefined;
  next: Point[];
  previous: Point[];
  /** Whether any path leads here from the statements before. */
  isLive: boolean;
}

export interface Jump {
  node: Expression;
  /** The loop or the label that it leads to; nothing where it leaves the unit. */
  target: Node | undefined;
}

export interface FlowGraph {
  entry: Point;
  starts: Map<Node, Point>;
  ends: Map<Node, Point>;
  /** The code after which nothing runs. */
  leaving: Set<Node>;
  /** In the order of the text. */
  jumps: Jump[];
}

export type Stop = 'dies' | 'exits' | undefined;

/** `stopOf` tells the calls that never return. */
export function flowGraphOf(body: Block, stopOf: (call: Expression) => Stop): FlowGraph {
  return new Builder(stopOf).build(body);
}

const NONE: Point[] = [];

const point = (kind: Point['kind'], node?: Node): Point => ({ kind, node, next: NONE, previous: NONE, isLive: false });

function link(from: Point, to: Point): Point {
  if (!from.isLive && from.previous.length === 0) return to;
  // Most points have one neighbour on each side, and a first `push` would make room for seventeen.
  if (from.next === NONE) from.next = [to];
  else from.next.push(to);
  if (to.previous === NONE) to.previous = [from];
  else to.previous.push(from);
  to.isLive ||= from.isLive;
  return to;
}

const joined = (...points: Point[]): Point => points.reduce((join, it) => link(it, join), point('join'));

/** Nothing happens in these that a question could be about. */
const PLAIN = new Set([
  'text',
  'number',
  'string',
  'variable',
  'subscript',
  'list',
  'binary',
  'declaration',
  'anonymousHash',
  'anonymousArray',
]);

const isCallLike = ({ kind }: Node): boolean => kind === 'call' || kind === 'word' || kind === 'method';

class Builder {
  private readonly graph: FlowGraph = {
    entry: { ...point('join'), isLive: true },
    starts: new Map(),
    ends: new Map(),
    leaving: new Set(),
    jumps: [],
  };
  private at = this.graph.entry;
  private readonly ways = { returns: point('returns'), dies: point('dies'), exits: point('exits') };
  private readonly loops: { node: Node; label: string | undefined; next: Point; last: Point }[] = [];
  /** Where a `die` or a `return` leads inside an `eval`. */
  private caught: Point | undefined;
  private readonly labels = new Map<string, Point>();
  private readonly gotos: [Point, Jump, string | undefined][] = [];

  constructor(private readonly stopOf: (call: Expression) => Stop) {}

  build(body: Block): FlowGraph {
    this.run(body);
    link(this.at, this.ways.returns);
    for (const [from, jump, label] of this.gotos) {
      const known = label === undefined ? undefined : this.labels.get(label);
      jump.target = known?.next[0]?.node;
      for (const to of known ? [known] : label === undefined ? this.labels.values() : []) link(from, to);
      if (!jump.target) link(from, this.ways.returns);
    }
    this.graph.jumps.sort((a, b) => a.node.start - b.node.start);
    return this.graph;
  }

  private mark(kind: 'start' | 'done', node: Node): void {
    this.at = link(this.at, point(kind, node));
    (kind === 'start' ? this.graph.starts : this.graph.ends).set(node, this.at);
  }

  private readonly run = (node: Node): void => {
    if (node.kind === 'text' || node.kind === 'variable' || node.kind === 'number') return;
    const label = node.parent?.kind === 'block' && 'label' in node ? node.label : undefined;
    // Two loops may have one label, and a `goto` takes the first.
    if (label !== undefined && !this.labels.has(label))
      this.labels.set(label, (this.at = Object.assign(joined(this.at), { isLive: true })));
    if (node.kind === 'block' || node.parent?.kind === 'block') this.mark('start', node);
    this.enter(node);
    if (!PLAIN.has(node.kind) && !isCallLike(node)) this.mark('done', node);
    if (!this.at.isLive) this.graph.leaving.add(node);
  };

  private enter(node: Node): void {
    switch (node.kind) {
      case 'sub':
      case 'use':
        return;
      case 'logical':
        this.at = joined(...this.fork(node));
        return;
      case 'ternary': {
        const [whenTrue, whenFalse] = this.fork(node.condition);
        this.at = joined(this.from(whenTrue, node.whenTrue), this.from(whenFalse, node.whenFalse));
        return;
      }
      case 'assignment':
        if (/^(?:\|\||\/\/|&&)=$/.test(node.operator)) this.optionally(node.value);
        else this.run(node.value);
        this.run(node.target);
        return;
      case 'if':
        this.runIf(node);
        return;
      case 'while':
      case 'foreach':
      case 'bareBlock':
        this.runLoop(node);
        return;
      case 'eval':
      case 'try':
        this.runGuarded(node);
        return;
      case 'pattern':
      case 'detachedOr':
      case 'unparsed':
        forEachChild(node, this.optionally);
        return;
      case 'call':
      case 'word':
      case 'method':
        this.runCall(node);
        return;
      default:
        forEachChild(node, this.run);
    }
  }

  private from(start: Point, node: Node): Point {
    this.at = start;
    this.run(node);
    if (!this.graph.ends.has(node)) this.mark('done', node);
    return this.at;
  }

  private readonly optionally = (node: Node): void => {
    this.at = joined(this.at, this.from(this.at, node));
  };

  /** The points after a condition, for true and for false. */
  private fork(condition: Expression): [Point, Point] {
    const node = unwrap(condition);
    if (node.kind === 'unary' && (node.operator === '!' || node.operator === 'not'))
      return this.fork(node.operand).reverse() as [Point, Point];
    if (node.kind !== 'logical') {
      const done = this.from(this.at, node);
      return [link(done, point('true', node)), link(done, point('false', node))];
    }
    const isAnd = node.operator === 'and' || node.operator === '&&';
    const cutShort = point(isAnd ? 'false' : 'true', node);
    for (const operand of node.operands) {
      const [whenTrue, whenFalse] = this.fork(operand);
      link(isAnd ? whenFalse : whenTrue, cutShort);
      this.at = isAnd ? whenTrue : whenFalse;
    }
    return isAnd ? [this.at, cutShort] : [cutShort, this.at];
  }

  private runIf({ branches, otherwise }: If): void {
    const after = point('join');
    for (const { condition, isNegated, body } of branches) {
      const [whenTrue, whenFalse] = this.fork(condition);
      link(this.from(isNegated ? whenFalse : whenTrue, body), after);
      this.at = isNegated ? whenTrue : whenFalse;
    }
    if (otherwise) this.run(otherwise);
    this.at = link(this.at, after);
  }

  private runLoop(node: While | Foreach | BareBlock): void {
    const { at: before } = this;
    if (node.kind === 'bareBlock' && (node.phase === 'END' || node.phase === 'defer')) {
      link(this.from(node.phase === 'END' ? this.graph.entry : before, node.body), this.ways.exits);
      this.at = before;
      return;
    }
    const [next, last] = [point('join'), point('join')];
    const first = node.kind === 'while' ? node.initial : node.kind === 'foreach' ? node.list : undefined;
    const head = (this.at = joined(first ? this.from(before, first) : before));
    const test = (): void => {
      const { condition, isNegated } = node as While;
      if (!condition || (condition.kind === 'number' && (condition.value === 0) === isNegated)) return;
      const [whenTrue, whenFalse] = this.fork(condition);
      link(isNegated ? whenTrue : whenFalse, last);
      this.at = isNegated ? whenFalse : whenTrue;
    };
    const testsLast = node.kind === 'while' && node.body.kind === 'statement' && node.body.expression.kind === 'do';
    if (node.kind === 'foreach') link(head, last);
    else if (node.kind === 'while' && !testsLast) test();
    // `do {...} while` and the modifiers are no loops to `next` and `last`, except for `for`.
    const takesJumps = node.body.kind === 'block' || node.kind === 'foreach';
    if (takesJumps) this.loops.push({ node, label: node.label, next, last });
    this.run(node.body);
    if (takesJumps) this.loops.pop();
    this.at = link(this.at, next);
    if (node.kind !== 'bareBlock' && node.step) this.run(node.step);
    if (testsLast) test();
    link(this.at, node.kind === 'bareBlock' ? last : head);
    this.at = last;
  }

  /** Any call in the block may die, so it may be left before it has done anything. */
  private runGuarded(node: BlockExpression | Try): void {
    const { caught } = this;
    const after = (this.caught = joined(this.at));
    this.run(node.body);
    this.caught = caught;
    this.at = link(this.at, after);
    if (node.kind === 'try') node.handlers.forEach(this.optionally);
  }

  private runCall(node: Call | Word | MethodCall): void {
    const code =
      node.kind !== 'call'
        ? undefined
        : node.indirect?.kind === 'block' && !/^(?:printf?|say|system|exec)$/.test(node.name)
          ? node.indirect
          : /^(?:map|grep)$/.test(node.name)
            ? node.args[0]
            : undefined;
    forEachChild(node, (child) => {
      if (child !== code) this.run(child);
    });
    if (code) {
      const head = joined(this.at);
      this.at = link(this.from(head, code), head);
    }
    this.mark('done', node);
    const stop = this.stopOf(node);
    if (stop)
      this.leave({ node, target: undefined }, stop === 'exits' ? this.ways.exits : (this.caught ?? this.ways.dies));
    else if (node.kind === 'call' && node.prefix !== '&') this.jump(node);
  }

  private jump(node: Call): void {
    const { name, args } = node;
    const label = literalText(args[0]);
    const jump: Jump = { node, target: undefined };
    if (name === 'return') {
      // It leaves only the block of an `eval`, but the whole sub from that of Perl's own `try`.
      if (this.caught) link(this.at, this.caught);
      this.leave(jump, this.ways.returns);
    } else if (name === 'goto') {
      this.gotos.push([this.at, jump, args[0]?.kind === 'call' ? '&' : label]);
      this.leave(jump, undefined);
    } else if (name === 'next' || name === 'last' || name === 'redo') {
      const loop = this.loops.findLast((it) => label === undefined || it.label === label);
      const again = name === 'redo' && loop ? this.graph.starts.get((loop.node as While).body) : undefined;
      this.leave(
        { node, target: loop?.node },
        again ?? (name === 'last' ? loop?.last : loop?.next) ?? this.ways.returns,
      );
    }
  }

  private leave(jump: Jump, to: Point | undefined): void {
    this.graph.jumps.push(jump);
    if (to) link(this.at, to);
    this.at = point('join');
  }
}

/** Goes along the paths from some points, each as far as `goesOn` lets it, and tells whether one comes to a goal. */
export function search(
  from: readonly Point[],
  way: 'next' | 'previous',
  goesOn: (point: Point) => boolean | 'found',
): boolean {
  const seen = new Set(from.flatMap((it) => it[way]));
  for (const at of seen) {
    const verdict = goesOn(at);
    if (verdict === 'found') return true;
    if (verdict) for (const other of at[way]) seen.add(other);
  }
  return false;
}
