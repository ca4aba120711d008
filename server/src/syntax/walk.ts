import { lastFrom } from './sorted';
import type { Expression, Node, Span } from './tree';

/** Visits the direct children of a node, in the order in which Perl compiles them. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  switch (node.kind) {
    case 'variable':
    case 'word':
    case 'text':
    case 'number':
    case 'missing':
    case 'format':
      return;
    case 'string':
    case 'command':
    case 'glob':
      for (const part of node.parts) visit(part);
      return;
    case 'list':
    case 'anonymousArray':
    case 'anonymousHash':
      for (const item of node.items) visit(item);
      return;
    case 'subscript':
      visit(node.base);
      visit(node.index);
      return;
    case 'statement':
    case 'detachedOr':
      visit(node.expression);
      return;
    case 'call':
      if (node.indirect) visit(node.indirect);
      for (const argument of node.args) visit(argument);
      return;
    case 'method':
      visit(node.invocant);
      if (node.dynamicName) visit(node.dynamicName);
      for (const argument of node.args) visit(argument);
      return;
    case 'binary':
    case 'logical':
      for (const operand of node.operands) visit(operand);
      return;
    case 'assignment':
      visit(node.target);
      visit(node.value);
      return;
    case 'block':
      for (const statement of node.statements) visit(statement);
      return;
    case 'declaration':
    case 'dereference':
      visit(node.target);
      return;
    case 'unary':
      visit(node.operand);
      return;
    case 'if':
      for (const branch of node.branches) visit(branch);
      if (node.otherwise) visit(node.otherwise);
      return;
    case 'branch':
      if (node.body.kind !== 'block') visit(node.body);
      visit(node.condition);
      if (node.body.kind === 'block') visit(node.body);
      return;
    default:
      for (const child of rarerChildren(node)) if (child) visit(child);
  }
}

function rarerChildren(node: Node): (Node | undefined)[] {
  switch (node.kind) {
    case 'fileTest':
      return [node.operand];
    case 'ternary':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'pattern':
      return [...node.interpolated, node.replacement];
    case 'readline':
      return [node.handle];
    case 'sub':
      return [...node.parameters, node.body];
    case 'try':
      return [node.body, node.variable, ...node.handlers];
    case 'while':
      return [node.initial, node.condition, node.body, node.step];
    case 'foreach':
      return [node.list, node.variable, node.body, node.step];
    case 'use':
      return [node.args];
    case 'do':
    case 'eval':
    case 'bareBlock':
    case 'package':
    case 'unparsed':
      return [node.body];
    default:
      return [];
  }
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The nodes around an offset, outermost first. */
export function pathTo(root: Node, offset: number): Node[] {
  const path = [root];
  for (const node of path) {
    let inner: Node | undefined;
    const consider = (child: Node | undefined): void => {
      if (child && child.start <= offset && offset < child.end) inner = child;
    };
    if (node.kind === 'block') consider(lastFrom(node.statements, offset));
    else if ('items' in node && node.items.length > 8) consider(lastFrom(node.items, offset));
    else forEachChild(node, consider);
    if (inner) path.push(inner);
  }
  return path;
}

/** The first node at or below this one that passes a test. */
export function findInside(node: Node, test: (node: Node) => boolean): Node | undefined {
  if (test(node)) return node;
  let found: Node | undefined;
  forEachChild(node, (child) => (found ??= findInside(child, test)));
  return found;
}

export function allInside(node: Node, test: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  findInside(node, (inner) => {
    if (test(inner)) found.push(inner);
    return false;
  });
  return found;
}

export function closest(node: Node, test: (ancestor: Node) => boolean): Node | undefined {
  let ancestor = node.parent;
  while (ancestor && !test(ancestor)) ancestor = ancestor.parent;
  return ancestor;
}

/** An expression without the parentheses or the `+` that only group it. */
export function unwrap(node: Expression): Expression {
  const { kind } = node;
  if (kind === 'unary' && node.operator === '+') return unwrap(node.operand);
  const only = kind === 'list' && node.items.length === 1 ? node.items[0] : undefined;
  return only ? unwrap(only) : node;
}

/** An expression with the parentheses that only group it. */
export function outermost(node: Node): Node {
  const { parent } = node;
  return parent?.kind === 'list' && parent.items.length === 1 ? outermost(parent) : node;
}

/** The text of a string that interpolates nothing. */
export function literalText(node: Node | undefined): string | undefined {
  if (node?.kind !== 'string') return undefined;
  const [part] = node.parts;
  if (!part) return '';
  return node.parts.length === 1 && part.kind === 'text' ? part.value : undefined;
}

/** The items of a list, with nested parentheses and `qw` spread out. */
export function flatten(items: Expression[]): Expression[] {
  for (const item of items) if (item.kind === 'list') return items.flatMap(membersOf);
  return items;
}

/** The items of an expression that may be a list. */
export function membersOf(node: Expression): Expression[] {
  return node.kind === 'list' ? flatten(node.items) : [node];
}
