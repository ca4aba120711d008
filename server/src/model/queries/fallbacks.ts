import { memoize } from '../../common/collections';
import {
  assignmentOf,
  conditionAround,
  isCallOf,
  isFatal,
  loopAround,
  statementOf,
  subAround,
  targetOf,
} from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { countWhile } from '../../syntax/sorted';
import { variablesIn } from '../../syntax/template';
import type {
  Call,
  Expression,
  ExpressionStatement,
  Foreach,
  Node,
  Sub,
  Variable,
  While,
  Word,
} from '../../syntax/tree';
import { allInside, closest, contains, findInside, literalText, membersOf, outermost } from '../../syntax/walk';
import { argumentFor, type IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { assignedValue, isModification } from '../names/references';
import type { PerlSymbol } from '../names/symbols';
import { callersOf } from './callers';
import { callsByHandle } from './handles';
import { complaintIn, outcomeOf } from './outcome';
import { nextMention } from './variables';

// Whether a program is ready for a handle that gives nothing, as one does whose open has failed. What would be empty
// then is followed through assignments, loops and returns, until something tests it or gives it a default.

const MAX_STEPS = 300;

/** They give nothing, or zero, for nothing. */
const PASS_ON_EMPTINESS =
  /^(?:defined|exists|scalar|length|keys|values|join|split|map|grep|sort|reverse|shift|pop|chomp|lc|uc|int)$/;

const COMPARES = /^(?:eq|ne|[=!]~|[=!<>]=|[<>])$/;

const isEmptyConstant = (node: Expression): boolean =>
  literalText(node) === '' || (node.kind === 'number' && node.value === 0) || isCallOf(node, 'undef');

class Trail {
  private readonly seen = new Set<Node>();

  constructor(private readonly model: Model) {}

  /** Whether the value of an expression comes to a test. */
  isTested(expression: Node): boolean {
    if (this.seen.has(expression) || this.seen.add(expression).size > MAX_STEPS) return false;
    const use = callsByHandle(this.model).get(expression);
    if (use && use.name !== '&') return this.isTested(use.node) || this.isBufferTested(use);
    const node = outermost(expression);
    const { parent } = node;
    switch (parent?.kind) {
      case 'logical':
        return parent.operands.at(-1) === node ? this.isTested(parent) : this.decides(node);
      case 'ternary':
        return parent.condition === node ? this.decides(node) : this.isTested(parent);
      case 'branch':
        return this.decides(node);
      case 'while':
      case 'foreach':
        return this.isWorkTested(parent);
      case 'subscript':
        return parent.base === node && /^(?:string|number|unary)$/.test(parent.index.kind) && this.isTested(parent);
      case 'binary':
        return COMPARES.test(parent.operator) && this.isTested(parent);
      case 'assignment':
        if (parent.target === node) return parent.operator === '||=' || parent.operator === '//=';
        return this.isTestedLater(parent.target, parent) || this.isTested(parent);
      case 'statement':
        return this.isResultTested(parent);
      case 'call':
        return this.isTestedAfterCall(parent, node);
      case 'method':
        return parent.name === 'opened' && this.isTested(parent);
      case 'unary':
      case 'list':
      case 'fileTest':
      case 'dereference':
      case 'anonymousArray':
        return this.isTested(parent);
      default:
        return false;
    }
  }

  /** A test that only leads to a `die` is no way to go on. One in the condition of a loop is where the reading ends. */
  private decides(node: Node): boolean {
    const test = conditionAround(node);
    if (test?.kind === 'while') return this.isWorkTested(test);
    const failure = outcomeOf(this.model.names, node).onFailure;
    const ownBranch = test && !test.isNegated && /^(?:binary|unary)$/.test(node.kind) ? test.body : undefined;
    return !isFatal(complaintIn(failure ?? ownBranch));
  }

  private isBufferTested(use: IoCall): boolean {
    const buffer = argumentFor(use, 'BUFFER');
    return (
      use.access === 'read' &&
      buffer !== undefined &&
      !loopAround(use.node) &&
      this.isTestedLater(buffer.node, use.node)
    );
  }

  private isTestedAfterCall(call: Call, argument: Node): boolean {
    const [first] = call.args;
    if (call.name === 'return') return this.areCallersTesting(subAround(call));
    if (/^(?:push|unshift)$/.test(call.name))
      return first !== undefined && first !== argument && this.isTestedLater(first, call);
    const callee = this.model.names.subCalledBy(call)?.sub;
    if (callee) return this.isTestedIn(callee, call.args.indexOf(argument as Expression));
    return PASS_ON_EMPTINESS.test(call.name) && this.isTested(call);
  }

  /** Whether a sub tests one of its arguments. */
  private isTestedIn(sub: Sub, position: number): boolean {
    const parameter = parametersOf(sub)[position];
    return parameter !== undefined && this.isTestedLater(parameter, parameter);
  }

  private isResultTested(statement: Node): boolean {
    const block = statement.parent;
    if (block?.kind === 'block' && block.parent?.kind === 'do' && block.statements.at(-1) === statement)
      return this.isTested(block.parent);
    const { expression } = statement as ExpressionStatement;
    // What a sub happens to end in, such as a `close`, is a result only to a caller who looks at it.
    return (
      outcomeOf(this.model.names, expression).fate === 'returned' &&
      this.areCallersTesting(
        subAround(statement),
        !this.model.callAt(expression)?.handle || this.model.callAt(expression)?.access === 'read',
      )
    );
  }

  /** A caller that cannot be seen may. */
  private areCallersTesting(sub: Sub | undefined, isMeantAsResult = true): boolean {
    const callers = sub ? callersOf(this.model, sub) : [];
    return sub !== undefined && (callers.length === 0 ? isMeantAsResult : callers.some((it) => this.isTested(it)));
  }

  /** With nothing to read, a loop changes nothing and returns nothing. */
  private isWorkTested(loop: While | Foreach): boolean {
    if (this.seen.has(loop)) return false;
    this.seen.add(loop);
    const changed = allInside(
      loop.body,
      (it) => it.kind === 'variable' && (isModification(it) || isChangedThrough(it)),
    ) as Variable[];
    return (
      changed.some((it) => this.hasDefault(it, loop) || this.isTestedLater(it, loop)) ||
      (findInside(loop.body, (it) => isCallOf(it, 'return')) !== undefined && this.areCallersTesting(subAround(loop)))
    );
  }

  /** Whether a loop overwrites a setting, or adds to a list, that the code before it has given a value. */
  private hasDefault(variable: Variable, loop: Node): boolean {
    const place = variable.parent?.kind === 'subscript' ? variable.parent : variable;
    const { parent } = place;
    const isSet = parent?.kind === 'assignment' && parent.operator === '=' && parent.target === place;
    if (!isSet && !isCallOf(parent, 'push', 'unshift')) return false;
    const { references, isSpecial } = this.model.names.symbols.of(variable);
    const before = references
      .slice(
        0,
        countWhile(references, ({ start }) => start < loop.start),
      )
      .slice(-5);
    const value = before.map((it) => assignedValue(it.parent?.kind === 'subscript' ? it.parent : it)).findLast(Boolean);
    const items = value?.kind === 'anonymousHash' ? value.items : value ? membersOf(value) : [];
    return !isSpecial && items.some((it) => /^(?:string|number)$/.test(it.kind) && !isEmptyConstant(it));
  }

  /** Whether the variables of a target are tested after some code, before they are set anew. */
  isTestedLater(target: Expression, after: Node): boolean {
    return membersOf(target.kind === 'declaration' ? target.target : target).some((member) => {
      const variable = member.kind === 'word' ? member : variablesIn(member)[0];
      const symbol = variable && this.model.names.symbols.of(variable);
      return (
        symbol !== undefined &&
        !symbol.isSpecial &&
        this.isSymbolTested(symbol, after, member.kind === 'subscript' ? member : undefined)
      );
    });
  }

  private isSymbolTested(symbol: PerlSymbol, after: Node, element: Node | undefined, depth = 0): boolean {
    const sub = subAround(after);
    let mention = nextMention(symbol, after.end);
    for (let count = 0; mention && count < MAX_STEPS && (!sub || contains(sub, mention)); count++) {
      const isSetAnew =
        callsByHandle(this.model).get(mention)?.opening !== undefined ||
        (isOverwritten(mention) && statementOf(mention).kind === 'statement');
      if (isSetAnew && subAround(mention) === sub && contains(statementOf(mention).parent, after)) return false;
      // A field shares its container with others.
      const place = element ? closest(mention, (it) => it.kind === element.kind && isSameCode(it, element)) : mention;
      if (place && !isSetAnew && this.isTested(place)) return true;
      mention = nextMention(symbol, mention.end);
    }
    const callers = sub && symbol.isShared && depth < 3 ? callersOf(this.model, sub).slice(0, 20) : [];
    return callers.some((site) => this.isSymbolTested(symbol, site, element, depth + 1));
  }
}

/** The variables that take the arguments of a sub: in its signature, from `@_`, or by `shift`. */
const parametersOf = memoize((sub: Sub): Expression[] => {
  const taken = (sub.body?.statements ?? []).flatMap((statement) => {
    const node = statement.kind === 'statement' ? statement.expression : undefined;
    if (node?.kind !== 'assignment') return [];
    const takes = (it: Node): boolean =>
      (it.kind === 'variable' && it.sigil === '@' && it.name === '_') ||
      (isCallOf(it, 'shift') && it.args.length === 0);
    return findInside(node.value, takes) ? membersOf(targetOf(node)) : [];
  });
  return [...sub.parameters.map((it) => (it.kind === 'assignment' ? it.target : it)), ...taken];
});

/** `$x = $x || 1` uses the old value. */
function isOverwritten(mention: Variable | Word): boolean {
  const value = assignedValue(mention);
  const { parent } = mention.parent?.kind === 'declaration' ? mention.parent : mention;
  const isPlain = parent?.kind === 'assignment' && parent.operator === '=';
  return isPlain && value !== undefined && !variablesIn(value).some(({ slot }) => slot === mention.slot);
}

/** `push @$list, ...`. */
function isChangedThrough({ parent }: Node): boolean {
  return parent?.kind === 'dereference' && isModification(parent);
}

/** Whether the code after an open tests the handle, or what it reads, and goes on if there is nothing. */
export function hasFallback(model: Model, { node, handle }: IoCall): boolean {
  const holder = handle?.node ?? assignmentOf(node)?.target;
  return holder !== undefined && new Trail(model).isTestedLater(holder, node);
}
