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
  if (kind === 'call') node.nameEnd += by;
  else if (kind === 'binary' || kind === 'logical') node.operatorStart += by;
  else if (kind === 'method') node.nameStart += by;
  else if (kind === 'pattern' || kind === 'command' || kind === 'glob') move(node.body, by);
  else if (kind === 'unparsed') move(node.skipped, by);
  forEachChild(node, (child) => {
    shift(child, by);
  });
}
