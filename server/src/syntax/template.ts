import type { Expression, Node, Variable } from './tree';
import { allInside, unwrap } from './walk';

/** A string as it is written: its literal text, and the expressions in between. */
export type Template = (string | Expression)[];

export function templateOf(expression: Expression): Template {
  const node = unwrap(expression);
  if (node.kind === 'binary' && node.operator === '.') return tidy(node.operands.flatMap(templateOf));
  if (node.kind !== 'string' && node.kind !== 'glob' && node.kind !== 'command') return [node];
  return tidy(node.parts.map((part) => (part.kind === 'text' ? part.value : part)));
}

/** Joins neighbouring texts and drops empty ones. */
export function tidy(template: Template): Template {
  const pieces: Template = [];
  for (const piece of template) {
    const previous = pieces.at(-1);
    if (typeof piece === 'string' && typeof previous === 'string') pieces[pieces.length - 1] = previous + piece;
    else if (piece !== '') pieces.push(piece);
  }
  return pieces;
}

/** The path or the command in the string of a two-argument `open`. */
export function withoutMode(template: Template): Template {
  const pieces = [...template];
  const [head] = pieces;
  if (typeof head === 'string') pieces[0] = head.replace(/^\s*(?:\+?(?:<|>>?)(?:&=?)?|\|)?\s*/, '');
  const tail = pieces.at(-1);
  if (typeof tail === 'string') pieces[pieces.length - 1] = tail.trimEnd().replace(/\|$/, '').trimEnd();
  return tidy(pieces);
}

export function expressionsIn(template: Template): Expression[] {
  return template.filter((piece) => typeof piece !== 'string');
}

export function textsIn(template: Template): string[] {
  return template.filter((piece) => typeof piece === 'string');
}

/** A scalar or an element that can be read twice, and means the same inside a string. */
export function isPlainScalar(node: Expression): boolean {
  if (node.kind === 'variable') return node.sigil === '$' && /^\w[\w:]*$|^\$$/.test(node.name);
  if (node.kind !== 'subscript' || node.isSlice) return false;
  const { base, index } = node;
  const isPlainKey = index.kind === 'string' && index.parts.every((part) => part.kind === 'text');
  return (
    (base.kind === 'variable' || isPlainScalar(base)) && (index.kind === 'number' || isPlainKey || isPlainScalar(index))
  );
}

export function variablesIn(node: Node): Variable[] {
  return allInside(node, ({ kind }) => kind === 'variable') as Variable[];
}
