// When a bareword handle is open. The flow keeps what holds on every path at each call; a lexical needs more to take
// the bareword's place, since it closes on each way out of its scope and dies where it is used before any open.
import { addTo } from '../../common/collections';
import { subAround } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Block, Expression, If, Node, Span, Sub } from '../../syntax/tree';
import { contains, forEachChild, literalText, unwrap } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { callSites } from './callers';
import { namedSubAround } from './search';

/** One mention of a bareword handle. */
export interface Mention {
  node: Node;
  call: IoCall | undefined;
}

// What may hold at a point, as bits. With none set, the point is not reached.
const UNSET = 1;
const OPEN = 2;
const CLOSED = 4;
const FAILED = 8;

interface Loop {
  label: string | undefined;
  jumped: number;
}

class Walk {
  state = UNSET;
  /** What may hold where `return`, `next` and their kin leave the code. */
  left = 0;
  /** The same for `die`. */
  raised = 0;
  isUsedUnset = false;
  isUsedClosed = false;
  private readonly loops: Loop[] = [];

  constructor(
    private readonly mentions: ReadonlyMap<Node, Mention>,
    private readonly onCall?: (walk: Walk, node: Node) => void,
  ) {}

  readonly run = (node: Node): void => {
    switch (node.kind) {
      case 'if':
        this.runIf(node);
        return;
      case 'logical':
      case 'ternary': {
        const [first, second] = this.fork(node);
        this.state = first | second;
        return;
      }
      case 'while':
      case 'foreach':
      case 'bareBlock':
        this.runLoop(node);
        return;
      case 'eval':
      case 'try':
        this.runGuarded(node);
        return;
      case 'sub':
        if (!node.name && node.body) this.aside(node.body);
        return;
      default:
        forEachChild(node, this.run);
        this.apply(node);
    }
  };

  use(): void {
    this.isUsedUnset ||= (this.state & UNSET) !== 0;
  }

  private apply(node: Node): void {
    const mention = this.mentions.get(node);
    if (mention && !mention.call?.opening) {
      this.use();
      this.isUsedClosed ||= (this.state & CLOSED) !== 0;
    }
    if (mention?.call?.opening) this.state &&= OPEN;
    else if (mention?.call?.name.startsWith('close')) this.state &&= CLOSED;
    if (node.kind === 'call' || node.kind === 'word') this.onCall?.(this, node);
    if (node.kind !== 'call') return;
    if (/^(?:next|last|redo)$/.test(node.name)) {
      const label = literalText(node.args[0]);
      const loop = this.loops.findLast((it) => label === undefined || it.label === label);
      if (loop) loop.jumped |= this.state;
      else this.left |= this.state;
    } else if (node.name === 'return' || node.name === 'goto') this.left |= this.state;
    else if (/^(?:die|(?:Carp::)?(?:croak|confess))$/.test(node.name)) this.raised |= this.state;
    else if (node.name !== 'exit') return;
    this.state = 0;
  }

  /** The states after a condition, for true and for false. */
  private fork(condition: Expression): [number, number] {
    const node = unwrap(condition);
    if (node.kind === 'unary' && (node.operator === '!' || node.operator === 'not')) {
      const [whenTrue, whenFalse] = this.fork(node.operand);
      return [whenFalse, whenTrue];
    }
    if (node.kind === 'ternary') {
      const [whenTrue, whenFalse] = this.fork(node.condition);
      const after = this.from(whenTrue, node.whenTrue) | this.from(whenFalse, node.whenFalse);
      return [after, after];
    }
    if (node.kind !== 'logical') {
      this.run(node);
      const tested = node.kind === 'assignment' ? unwrap(node.value) : node;
      return [this.state, this.mentions.get(tested)?.call?.opening ? this.state && FAILED : this.state];
    }
    const isAnd = node.operator === 'and' || node.operator === '&&';
    let cutShort = 0;
    for (const operand of node.operands) {
      const [whenTrue, whenFalse] = this.fork(operand);
      cutShort |= isAnd ? whenFalse : whenTrue;
      this.state = isAnd ? whenTrue : whenFalse;
    }
    return isAnd ? [this.state, cutShort] : [cutShort, this.state];
  }

  private from(state: number, node: Node): number {
    this.state = state;
    this.run(node);
    return this.state;
  }

  private runIf({ branches, otherwise }: If): void {
    let after = 0;
    for (const { condition, isNegated, body } of branches) {
      const [whenTrue, whenFalse] = this.fork(condition);
      after |= this.from(isNegated ? whenFalse : whenTrue, body);
      this.state = isNegated ? whenTrue : whenFalse;
    }
    if (otherwise) this.run(otherwise);
    this.state |= after;
  }

  /** One round is enough: a second can start only from what the first ends in, and can only be further from unset. */
  private runLoop(node: Extract<Node, { kind: 'while' | 'foreach' | 'bareBlock' }>): void {
    const { state: before, left } = this;
    if (node.kind === 'bareBlock' && node.phase === 'END') {
      this.from(UNSET, node.body);
      this.state = before;
      return;
    }
    const loop = { label: node.label, jumped: 0 };
    this.left = 0;
    this.loops.push(loop);
    forEachChild(node, this.run);
    this.loops.pop();
    this.state |= loop.jumped;
    if (node.kind !== 'bareBlock') {
      if (this.left) this.left |= this.state;
      this.state |= before;
    }
    this.left |= left;
  }

  private runGuarded(node: Node): void {
    const before = this.state;
    let after = before;
    forEachChild(node, (child) => (after |= this.from(after, child)));
    this.state = after | this.raised;
  }

  /** A closure runs no earlier than it is made, and perhaps never. */
  private aside(body: Block): void {
    const { state, left } = this;
    this.run(body);
    this.state = state | (this.state & OPEN);
    this.left = left;
  }
}

function byPlace(mentions: readonly Mention[]): Map<Node, Mention> {
  return new Map(mentions.map((mention) => [mention.call?.node ?? mention.node, mention]));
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

export function statementsOver({ statements }: Block, { start, end }: Span): Node[] {
  return statements.slice(
    countWhile(statements, (it) => it.end <= start),
    countWhile(statements, (it) => it.start < end),
  );
}

export interface Lifetime {
  /** Whether an open is tried before each use. */
  isOpenedFirst: boolean;
  isUsedClosed: boolean;
  /** How the code can be left while the handle is open. */
  isLeftOpen: boolean;
  isOpenAtDie: boolean;
}

/** What becomes of a handle in some statements, which hold all the mentions. */
export function lifetimeIn(mentions: readonly Mention[], code: readonly Node[]): Lifetime {
  const walk = new Walk(byPlace(mentions));
  code.forEach(walk.run);
  return {
    isOpenedFirst: !walk.isUsedUnset,
    isUsedClosed: walk.isUsedClosed,
    isLeftOpen: ((walk.state | walk.left) & OPEN) !== 0,
    isOpenAtDie: (walk.raised & OPEN) !== 0,
  };
}

const MAX_CALL_DEPTH = 8;

/** Whether an open is tried before each use in the whole file, through the calls of its subs. `isClosedWorld`: no other file calls them. */
export function isOpenedFirstInFile(model: Model, mentions: readonly Mention[], isClosedWorld: boolean): boolean {
  const places = byPlace(mentions);
  const involved = new Set(mentions.map(({ node }) => namedSubAround(node)));
  for (const sub of involved)
    for (const site of (sub && callSites(model).get(sub)) ?? []) involved.add(namedSubAround(site));
  const walks = new Map<Sub, Walk | undefined>();
  let depth = 0;
  let isTooDeep = false;
  const walkOf = (sub: Sub): Walk | undefined => {
    if (walks.has(sub) || !sub.body) return walks.get(sub);
    walks.set(sub, undefined);
    isTooDeep ||= ++depth > MAX_CALL_DEPTH;
    const walk = new Walk(places, onCall);
    if (!isTooDeep) walk.run(sub.body);
    depth--;
    return walks.set(sub, walk).get(sub);
  };
  const onCall = (caller: Walk, node: Node): void => {
    const sub = node.kind === 'call' || node.kind === 'word' ? model.names.subCalledBy(node)?.sub : undefined;
    const callee = sub && involved.has(sub) && !contains(sub, node) ? walkOf(sub) : undefined;
    if (callee?.isUsedUnset) caller.use();
    const isReference = node.parent?.kind === 'unary' && node.parent.operator === '\\';
    if (callee && !isReference && ((callee.state | callee.left) & UNSET) === 0) caller.state &&= OPEN;
  };
  const main = new Walk(places, onCall);
  main.run(model.tree.root);
  const isAlwaysOpened = (main.state & UNSET) === 0 && main.state !== 0;
  const needsOpen = [...involved].filter((sub) => sub && walkOf(sub)?.isUsedUnset);
  const areCallersKnown = needsOpen.every((sub) => isClosedWorld && sub && callSites(model).has(sub));
  return !main.isUsedUnset && !(isTooDeep as boolean) && (areCallersKnown || isAlwaysOpened);
}
