import { Value } from './value';

/** Nodes, symbols and opens are themselves, and like no other. */
const hasIdentity = (it: object): boolean => 'parent' in it || 'slot' in it || 'uses' in it;

/** Whether two pieces of knowledge say the same, though their values may have other keys. */
export function areAlike(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || hasIdentity(a) || hasIdentity(b)) return false;
  if (a.constructor !== b.constructor) return false;
  const [first, second] = [partsOf(a), partsOf(b)];
  return first.length === second.length && first.every((part, i) => areAlike(part, second[i]));
}

/** Whether a piece of knowledge holds a node or an open, which an edit may have replaced. */
export function holdsCode(it: unknown): boolean {
  if (typeof it !== 'object' || !it) return false;
  return hasIdentity(it) ? !('slot' in it) : partsOf(it).some(holdsCode);
}

const factNumbers = new Map<object, number>();

function partsOf(it: object): unknown[] {
  if (it instanceof Map || it instanceof Set) return [...(it as Iterable<unknown>)];
  if (!(it instanceof Value)) return Array.isArray(it) ? it : Object.entries(it).flat();
  const parts: unknown[] = [it.text, it.number, it.source, it.pieces, it.isList, it.isNothing, it.isWord, it.isEscaped];
  for (let known = it.known; known; known = known.next) {
    if (!factNumbers.has(known.fact)) factNumbers.set(known.fact, factNumbers.size);
    parts.push(factNumbers.get(known.fact), known.data);
  }
  return parts;
}
