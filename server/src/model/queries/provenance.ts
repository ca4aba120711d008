// What the file shows of a value anywhere, in any order: the texts that may go into it, and what it is tested against.
// The flow tells what is sure, which a finding needs. A fix needs the opposite: all that may be.
import { addTo, memoize } from '../../common/collections';
import { isListTarget } from '../../syntax/context';
import { sparesLineEnd } from '../../syntax/patterns';
import { isCallOf, subAround } from '../../syntax/position';
import { isBeforeArrow } from '../../syntax/slips';
import { templateOf } from '../../syntax/template';
import type { Call, Expression, Node, Sub } from '../../syntax/tree';
import { allInside, closest, flatten, literalText, membersOf, outermost, unwrap } from '../../syntax/walk';
import type { Model } from '../model';
import { isModification } from '../names/references';
import { perSymbol } from '../names/symbols';
import { callersOf } from './callers';
import { nodesOf } from './search';
import { isTopic, topicListOf, topicUsesIn } from './topic';
import { isUnseenFunction } from './unseenCode';

/** Which ends of the value a part stands at. */
interface Position {
  atStart: boolean;
  atEnd: boolean;
}

export interface Shown {
  texts: (Position & { text: string })[];
  /** The texts that it is compared with, and the patterns that it is matched against. */
  tests: string[];
  /** Whether it may end in a line that nothing trims. */
  mayEndInNewline: boolean;
  /** Whether it may hold the items of a list, joined. */
  mayBeJoined: boolean;
  /** Whether one of its ends may be the result of code that the file does not show. */
  mayComeFromUnseenCode: boolean;
  /** Whether one of its ends is a global that the file never sets, or the result of a method. */
  mayComeFromLoadedFile: boolean;
  /** Whether a part of it may have been the format of a `sprintf`. */
  mayHaveBeenFormat: boolean;
}

interface Step extends Position {
  node: Node;
  isTrimmed: boolean;
}

/** More than real code needs, and few enough to ask of every call in a file. */
const MAX_STEPS = 600;

export function shownOf(model: Model, expression: Expression): Shown {
  const trace = new Trace(model);
  trace.add({ node: expression, atStart: true, atEnd: true, isTrimmed: false });
  for (const step of trace.steps) trace.follow(step);
  return trace.shown;
}

/** For each constant key, the elements that have it and the values that stand after `key =>`. */
const byKey = memoize((model: Model) => {
  const elements = new Map<string | undefined, Node[]>();
  const values = new Map<string | undefined, Node[]>();
  for (const node of nodesOf(model, 'subscript')) addTo(elements, literalText(node.index), node);
  const lists = [...nodesOf(model, 'list'), ...nodesOf(model, 'anonymousHash')].map(({ items }) => items);
  for (const items of [...lists, ...[...nodesOf(model, 'call'), ...nodesOf(model, 'method')].map(({ args }) => args)]) {
    items.forEach((key, i) => {
      const value = key.kind === 'string' ? items[i + 1] : undefined;
      if (value && isBeforeArrow(model.tree, key)) addTo(values, literalText(key)?.replace(/^-/, ''), value);
    });
  }
  return { elements, values };
});

const resultsOf = memoize((sub: Sub): Node[] => {
  const last = sub.body?.statements.at(-1);
  const returns = allInside(sub, (it) => isCallOf(it, 'return')) as Call[];
  return [...returns.flatMap(({ args }) => args), ...(last?.kind === 'statement' ? [last.expression] : [])];
});

const shiftsOf = memoize((sub: Sub) => allInside(sub, (it) => isCallOf(it, 'shift') && it.args.length === 0));

const isNeverSet = perSymbol(
  ({ isNamedGlobal, isSpecial, references }) => isNamedGlobal && !isSpecial && !references.some(isModification),
);

function withElements(node: Node): Node {
  const { parent } = node;
  const isInside = (parent?.kind === 'subscript' && parent.base === node) || parent?.kind === 'dereference';
  return isInside || parent?.kind === 'declaration' ? withElements(parent) : node;
}

function trims(model: Model, mention: Node): boolean {
  const user = closest(mention, (it) => !/^(?:list|declaration|assignment)$/.test(it.kind));
  const pattern = user?.kind === 'binary' ? user.operands[1] : mention;
  return (
    isCallOf(user, 'chomp', 'chop') ||
    isCallOf(mention, 'chomp', 'chop') ||
    (pattern.kind === 'pattern' &&
      !!pattern.replacement &&
      !pattern.flags.includes('r') &&
      !sparesLineEnd(pattern.regex, pattern.flags))
  );
}

/** Most mentions of a variable only pass it on, and show nothing of it. */
const tellingMentions = memoize((model: Model) =>
  memoize((all: readonly Node[]) => {
    const mentions = all.slice(0, MAX_STEPS).map(withElements);
    const tells = (mention: Node): boolean => {
      const { parent } = outermost(mention);
      if (mention.kind === 'pattern' || isCallOf(parent, 'push', 'unshift', 'read', 'sysread')) return true;
      return /^(?:binary|foreach|list|declaration|assignment)$/.test(parent?.kind ?? '');
    };
    return { mentions: mentions.filter(tells), isTrimmed: mentions.some((it) => trims(model, it)) };
  }),
);

class Trace {
  readonly shown: Shown = {
    texts: [],
    tests: [],
    mayEndInNewline: false,
    mayBeJoined: false,
    mayComeFromUnseenCode: false,
    mayComeFromLoadedFile: false,
    mayHaveBeenFormat: false,
  };
  readonly steps: Step[] = [];
  private readonly seen = new Map<unknown, number>();

  constructor(private readonly model: Model) {}

  add(step: Step): void {
    if (this.steps.length < MAX_STEPS && this.isNew(step.node, step)) this.steps.push(step);
  }

  follow(step: Step): void {
    const { node } = step;
    const next = (nodes: readonly Node[]): void => {
      for (const it of nodes.slice(0, MAX_STEPS)) this.add({ ...step, node: it });
    };
    if (node.kind === 'string' || (node.kind === 'binary' && node.operator === '.'))
      this.followPieces(step, templateOf(node));
    else if (node.kind === 'logical') next(node.operands);
    else if (node.kind === 'ternary') next([node.whenTrue, node.whenFalse]);
    else if (node.kind === 'assignment') next([node.value]);
    else if ('items' in node) next(node.items);
    else if (node.kind === 'dereference' || node.kind === 'declaration') next([node.target]);
    else if (node.kind === 'do') next([node.body]);
    else if (node.kind === 'block') next(node.statements.slice(-1));
    else if (node.kind === 'statement') next([node.expression]);
    else if (node.kind === 'variable' || node.kind === 'subscript') this.followVariable(step, node);
    else if (/^(?:readline|readpipe)$/.test(this.model.callAt(node)?.name ?? ''))
      this.shown.mayEndInNewline ||= step.atEnd && !step.isTrimmed;
    else if (node.kind === 'method') {
      this.shown.mayComeFromUnseenCode ||= node.name === '' && (step.atStart || step.atEnd);
      this.shown.mayComeFromLoadedFile ||= step.atStart || step.atEnd;
      this.followPieces(step, node.args);
    } else if (node.kind === 'call' || node.kind === 'word') {
      this.shown.mayComeFromUnseenCode ||= (step.atStart || step.atEnd) && isUnseenFunction(this.model, node);
      const { names } = this.model;
      const sub = names.subCalledBy(node)?.sub;
      const constant = names.constants.get(names.qualify(node.name, node.start));
      if (sub ?? constant) next(sub ? resultsOf(sub) : [constant as Node]);
      else if (node.kind === 'call') this.followCall(step, node, next);
    }
  }

  private isNew(key: unknown, { atStart, atEnd, isTrimmed }: Step): boolean {
    const ways = this.seen.get(key) ?? 0;
    const way = 1 << (Number(atStart) + 2 * Number(atEnd) + 4 * Number(isTrimmed));
    return (ways & way) === 0 && Boolean(this.seen.set(key, ways | way));
  }

  private followPieces(step: Step, pieces: readonly (string | Expression)[]): void {
    if (pieces.length === 0 && step.node.kind === 'string') this.followPieces(step, ['']);
    pieces.slice(0, MAX_STEPS).forEach((piece, i) => {
      const position = { atStart: step.atStart && i === 0, atEnd: step.atEnd && i === pieces.length - 1 };
      if (typeof piece === 'string') {
        if (!step.isTrimmed || piece !== '\n') this.shown.texts.push({ ...position, text: piece });
        return;
      }
      this.shown.mayBeJoined ||= step.node.kind === 'string' && isListTarget(piece);
      this.add({ ...step, ...position, node: piece });
    });
  }

  private followCall(step: Step, call: Call, next: (nodes: readonly Node[]) => void): void {
    const { name, args, indirect } = call;
    const sub = subAround(call);
    if ((name === 'shift' || name === 'pop') && args.length === 0) {
      if (sub) this.followParameter(step, call, 0);
      else this.followMentions(step, 'ARGV', this.model.names.symbols.findGlobal('@', 'ARGV')?.references ?? []);
    } else if (name === 'split') {
      if (args[1]) next([args[1]]);
      else this.followTopic(step, call);
    } else if (name === 'sprintf') {
      this.shown.mayHaveBeenFormat ||= literalText(args[0]) === undefined;
      const pieces = (literalText(args[0]) ?? '').split(/(%[-\d.]*[a-z])/).filter((piece) => piece !== '');
      const values = args.slice(1);
      this.followPieces(
        step,
        pieces.map((piece) => (piece.startsWith('%') ? (values.shift() ?? 'x') : piece)),
      );
    } else if (name === 'join') {
      this.shown.mayBeJoined ||= /\s/.test(literalText(args[0]) ?? ' ');
      this.followPieces(step, args.slice(1));
    } else if (name === 'map') next(indirect ? [indirect] : args.slice(0, 1));
    else if (name === 'glob') return;
    else if (/^(?:grep|sort|reverse|shift|pop|values|keys|delete|splice|scalar|lc|uc)$/.test(name)) next(args);
    else this.followPieces(step, args);
  }

  private followVariable(step: Step, node: Extract<Node, { kind: 'variable' | 'subscript' }>): void {
    if (node.kind === 'variable') {
      const symbol = this.model.names.symbols.of(node);
      this.shown.mayComeFromLoadedFile ||= (step.atStart || step.atEnd) && isNeverSet(symbol);
      if (isTopic(node)) this.followTopic(step, node);
      else if (symbol.name === '@_') this.followParameter(step, node, undefined);
      else this.followMentions(step, symbol, symbol.references);
      return;
    }
    const key = literalText(node.index);
    const { base, index } = node;
    if (key !== undefined) {
      const { elements, values } = byKey(this.model);
      this.followMentions(step, `{${key}}`, elements.get(key) ?? []);
      for (const value of values.get(key)?.slice(0, MAX_STEPS) ?? []) this.add({ ...step, node: value });
    } else if (base.kind === 'variable' && base.name === '_' && index.kind === 'number') {
      this.followParameter(step, node, index.value);
    } else this.add({ ...step, node: base });
  }

  private followParameter(step: Step, at: Node, index: number | undefined): void {
    const sub = subAround(at);
    if (!sub) return;
    const position =
      index === undefined ? undefined : index + shiftsOf(sub).filter(({ end }) => end <= at.start).length;
    for (const site of callersOf(this.model, sub).slice(0, MAX_STEPS)) {
      const items = flatten(
        site.kind === 'method' ? [site.invocant, ...site.args] : site.kind === 'call' ? site.args : [],
      );
      const isPlaced = position !== undefined && !items.slice(0, position).some(isListTarget);
      for (const node of isPlaced ? items.slice(position, position + 1) : items) this.add({ ...step, node });
    }
  }

  private followTopic(step: Step, at: Node): void {
    const sourcesOf = (it: Node): Node[] | undefined => {
      const condition = it.kind === 'while' && it.condition ? unwrap(it.condition) : undefined;
      if (condition && (condition.kind === 'readline' || isCallOf(condition, 'readline'))) return [condition];
      return topicListOf(it);
    };
    const loop = closest(
      at,
      (it) => sourcesOf(it)?.every(({ start, end }) => at.start < start || at.start >= end) ?? false,
    );
    if (!loop) return;
    const uses = topicUsesIn(loop);
    this.followMentions(step, loop, uses);
    for (const node of sourcesOf(loop) ?? [])
      this.add({ ...step, node, isTrimmed: step.isTrimmed || uses.some((it) => trims(this.model, it)) });
  }

  private followMentions(from: Step, key: unknown, all: readonly Node[]): void {
    if (!this.isNew(key, from)) return;
    const { mentions, isTrimmed } = tellingMentions(this.model)(all);
    const step = { ...from, isTrimmed: from.isTrimmed || isTrimmed };
    for (const mention of mentions) {
      const { parent } = outermost(mention);
      const other = parent?.kind === 'binary' ? parent.operands.find((it) => unwrap(it) !== mention) : mention;
      if (other?.kind === 'pattern') {
        if (other.replacement) this.followReplacement(step, other.replacement);
        else this.shown.tests.push(other.regex);
      } else if (parent?.kind === 'binary' && /^(?:eq|ne)$/.test(parent.operator)) {
        this.shown.tests.push(literalText(other) ?? '');
      } else if (isCallOf(parent, 'push', 'unshift') && parent.args[0] === mention) {
        for (const node of parent.args.slice(1)) this.add({ ...step, node });
      } else if (isCallOf(parent, 'read', 'sysread')) {
        this.shown.mayEndInNewline ||= parent.args[1] === mention && step.atEnd && !step.isTrimmed;
      } else if (parent?.kind === 'foreach' && parent.variable === mention) {
        this.add({ ...step, node: parent.list });
      } else this.followAssignment(step, mention);
    }
  }

  /** A lone `-` or blank in a replacement mostly stands for one character among others. */
  private followReplacement(step: Step, replacement: Node): void {
    if (!/^[-\s]*$/.test(literalText(replacement) ?? 'x')) this.add({ ...step, node: replacement });
  }

  private followAssignment(step: Step, mention: Node): void {
    let target = mention;
    while (target.parent?.kind === 'list' || target.parent?.kind === 'declaration') target = target.parent;
    const assignment = target.parent;
    if (assignment?.kind !== 'assignment' || assignment.target !== target) return;
    const { operator, value } = assignment;
    const targets: Node[] = membersOf(
      assignment.target.kind === 'declaration' ? assignment.target.target : assignment.target,
    );
    const index = targets.indexOf(mention);
    const source = unwrap(value);
    const isOneOfSeveral = index >= 0 && isListTarget(assignment.target) && !isListTarget(mention as Expression);
    if (!isOneOfSeveral) this.add({ ...step, atStart: step.atStart && operator !== '.=', node: value });
    else if (source.kind === 'variable' && source.name === '_') this.followParameter(step, source, index);
    else if (source.kind === 'list' && source.items.length === targets.length)
      this.add({ ...step, node: source.items[index] ?? source });
    else
      this.add({
        ...step,
        atEnd: step.atEnd && (!isCallOf(source, 'split') || index === targets.length - 1),
        node: source,
      });
  }
}
