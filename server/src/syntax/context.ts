import { BUILTINS } from './keywords';
import { assignmentOf } from './position';
import type { Expression, Node, While } from './tree';
import { outermost } from './walk';

/** Whether assigning to this takes a list. */
export function isListTarget(target: Expression): boolean {
  switch (target.kind) {
    case 'declaration':
      return isListTarget(target.target);
    case 'variable':
    case 'dereference':
      return target.sigil === '@' || target.sigil === '%';
    case 'subscript':
      return target.isSlice;
    default:
      return target.kind === 'list';
  }
}

/** Builtins whose arguments are all in list context, with how many scalars come first. */
const LIST_ARGUMENTS = new Map([
  ...'print say printf die warn map grep sort reverse unlink chmod chown utime system exec kill'
    .split(' ')
    .map((name) => [name, 0] as const),
  ...['push', 'unshift', 'join', 'sprintf', 'pack'].map((name) => [name, 1] as const),
]);

/** The context that Perl gives an expression; nothing where it depends on a caller or a prototype. */
export function contextOf(node: Node): 'list' | 'scalar' | undefined {
  const { parent } = node;
  switch (parent?.kind) {
    case 'list':
      return contextOf(parent);
    case 'assignment':
      return isListTarget(parent.target) ? 'list' : 'scalar';
    case 'foreach':
    case 'anonymousArray':
    case 'anonymousHash':
    case 'method':
      return 'list';
    case 'subscript':
      return parent.isSlice ? 'list' : 'scalar';
    case 'ternary':
      return parent.condition === node ? 'scalar' : contextOf(parent);
    case 'logical':
      return parent.operands.at(-1) === node ? contextOf(parent) : 'scalar';
    case 'unary':
      return parent.operator === '\\' ? 'list' : parent.operator === '+' ? contextOf(parent) : 'scalar';
    case 'call': {
      if (parent.name === 'return' || !BUILTINS.has(parent.name)) return undefined;
      const firstOfList = parent.args[LIST_ARGUMENTS.get(parent.name) ?? parent.args.length];
      return firstOfList && node.start >= firstOfList.start ? 'list' : 'scalar';
    }
    case 'statement': {
      const block = parent.parent;
      if (block?.kind !== 'block' || block.statements.at(-1) !== parent)
        return block?.kind === 'block' ? 'scalar' : undefined;
      return block.parent?.kind === 'do' ? contextOf(block.parent) : undefined;
    }
    default:
      return 'scalar';
  }
}

/** Like `contextOf`, but it takes a sub to have no prototype, as nearly all do. */
export function isSurelyInList(node: Node): boolean {
  const { parent } = outermost(node);
  return contextOf(node) === 'list' || (parent?.kind === 'call' && !BUILTINS.has(parent.name));
}

/** The `while` whose whole condition this is. There, and only there, Perl tests a read with `defined`. */
export function loopTestedBy(node: Node): While | undefined {
  const whole = outermost(node);
  const loop = whole.parent;
  return loop?.kind === 'while' && loop.condition === whole && !loop.isNegated ? loop : undefined;
}

/** The `while` whose condition is this read, or an assignment of it. */
export function loopDrivenBy(read: Node): While | undefined {
  return loopTestedBy(assignmentOf(read) ?? read);
}

export function isLineByLine(read: Node): boolean {
  return loopDrivenBy(read) !== undefined || contextOf(read) === 'list';
}
