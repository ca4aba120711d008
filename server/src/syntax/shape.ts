import type { Node, Pattern, Text } from './tree';
import { allInside, findInside, forEachChild, unwrap } from './walk';

// What code says, whatever its layout and its comments.

/** The tokens of a node that are no children of it. */
function labelOf(node: Node): string {
  const own = node as Partial<
    Record<'sigil' | 'name' | 'operator' | 'bracket' | 'keyword' | 'flags' | 'regex', string>
  >;
  const value = node.kind === 'text' || node.kind === 'number' ? JSON.stringify(node.value) : '';
  return [node.kind, own.sigil, own.name, own.operator, own.bracket, own.keyword, own.flags, own.regex, value].join('');
}

/** The same text for two pieces of code that differ only in layout, in quotes or in parentheses. */
export function shapeOf(outer: Node): string {
  const node = outer.kind === 'list' || outer.kind === 'unary' ? unwrap(outer) : outer;
  const [only] = node.kind === 'string' && node.parts.length === 1 ? node.parts : [];
  if (only && only.kind !== 'text') return shapeOf(only);
  let shape = `${labelOf(node)}(`;
  forEachChild(node, (child) => (shape += shapeOf(child)));
  return `${shape})`;
}

export const isSameCode = (a: Node | undefined, b: Node | undefined): boolean =>
  a !== undefined && b !== undefined && (a === b || shapeOf(a) === shapeOf(b));

export const hasCode = (whole: Node, part: Node): boolean => shapeOf(whole).includes(shapeOf(part));

/** The literal texts in some code, and its patterns, with a zero byte between two. */
export function literalsIn(code: Node): string {
  const nodes = allInside(code, ({ kind }) => kind === 'text' || kind === 'pattern') as (Text | Pattern)[];
  return nodes.map((it) => (it.kind === 'text' ? it.value : it.regex)).join('\0');
}

/** Whether some code names a variable with its sigil, a function or a method. */
export function namesAny(code: Node, test: (name: string) => boolean): boolean {
  const nameOf = (it: Node): string | undefined =>
    it.kind === 'variable' ? it.sigil + it.name : 'name' in it ? it.name : undefined;
  return findInside(code, (it) => nameOf(it) !== undefined && test(nameOf(it) ?? '')) !== undefined;
}
