import type { Node, Span } from './tree';
import { forEachChild } from './walk';

/**
 * Moves a node and all that is in it, in place. It is the one part of an edit that takes longer the longer the file is,
 * so the common kinds each have lines of their own: V8 is several times faster where a line sees one kind.
 */
export function shift(node: Node, by: number): void {
  switch (node.kind) {
    case 'variable':
      node.start += by;
      node.end += by;
      return;
    case 'text':
      node.start += by;
      node.end += by;
      return;
    case 'string':
      node.start += by;
      node.end += by;
      // The body of a bare string is its one part.
      if (node.form !== 'bare') move(node.body, by);
      for (const part of node.parts) shift(part, by);
      return;
    case 'subscript':
      node.start += by;
      node.end += by;
      shift(node.base, by);
      shift(node.index, by);
      return;
    case 'statement':
      node.start += by;
      node.end += by;
      shift(node.expression, by);
      return;
    case 'call':
      node.start += by;
      node.end += by;
      node.nameEnd += by;
      if (node.indirect) shift(node.indirect, by);
      for (const argument of node.args) shift(argument, by);
      return;
    case 'binary':
    case 'logical':
      node.start += by;
      node.end += by;
      node.operatorStart += by;
      for (const operand of node.operands) shift(operand, by);
      return;
    case 'assignment':
      node.start += by;
      node.end += by;
      shift(node.target, by);
      shift(node.value, by);
      return;
    case 'block':
      node.start += by;
      node.end += by;
      for (const statement of node.statements) shift(statement, by);
      return;
    default:
      shiftOther(node, by);
  }
}

function move(span: Span, by: number): void {
  span.start += by;
  span.end += by;
}

function shiftOther(node: Node, by: number): void {
  node.start += by;
  node.end += by;
  const { kind } = node;
  if (kind === 'method') node.nameStart += by;
  else if (kind === 'pattern' || kind === 'command' || kind === 'glob') move(node.body, by);
  else if (kind === 'unparsed') move(node.skipped, by);
  forEachChild(node, (child) => {
    shift(child, by);
  });
}
