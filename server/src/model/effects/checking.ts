// What is known to be harmless though it came from outside: a single element, or one of some words.
import { isCallOf } from '../../syntax/position';
import type { Expression, Subscript } from '../../syntax/tree';
import { flatten, unwrap } from '../../syntax/walk';
import { checkedElements } from '../facts/checkedElements';
import { contents, isConstantKey } from '../facts/contents';
import { madeFrom } from '../facts/input';
import { origin } from '../facts/origin';
import { holdsWord, type Value } from '../facts/value';
import { isClean } from './cleaning';
import type { Flow } from './flow';
import { baseOf, refinePlace, symbolOf, valueAt } from './places';

const MAX_CHECKED = 16;

/** The checked elements of a container, once one is set or tested. With a variable index it may be any of them. */
export function checkedAfter(container: Value, index: Value, element: Value): ReadonlyMap<string, Value> | undefined {
  const known = container.get(checkedElements);
  const isChecked = element.isEscaped || (isClean(element) && container.get(origin) !== undefined);
  if (!known && !isChecked) return undefined;
  const kept = [...(known ?? [])].filter(([key]) => isChecked || (key !== index.key && isConstantKey(key + index.key)));
  return new Map(isChecked ? [...kept.slice(-MAX_CHECKED), [index.key, element]] : kept);
}

function checkElement(flow: Flow, node: Subscript, element: Value): void {
  const base = baseOf(node);
  const [container, index] = [valueAt(flow, base), valueAt(flow, node.index)];
  if (!container || !index) return;
  const checked = checkedAfter(container, index, element.copy({ isEscaped: true }));
  refinePlace(flow, base, container.with(checkedElements, checked));
}

/** Notes that a variable or an element, if it may be from outside, has no shell syntax. */
export function showHarmless(flow: Flow, place: Expression): void {
  const node = unwrap(place);
  const symbol = symbolOf(flow, node);
  const value = symbol ? flow.peek(symbol) : node.kind === 'subscript' ? valueAt(flow, node) : undefined;
  const isOutside = value && (value.get(origin) ?? value.get(madeFrom));
  if (symbol && isOutside) flow.refine(symbol, value.copy({ isWord: true }));
  else if (!symbol && value && node.kind === 'subscript' && (isOutside ?? symbolOf(flow, node.base)?.isSpecial))
    checkElement(flow, node, value);
}

/** `$allowed{$name}`, `exists $allowed{$name}` and `grep { $_ eq $name } @allowed`, where all of those are words. */
export function learnOfMember(flow: Flow, test: Expression): void {
  const node = isCallOf(test, 'exists') && test.args[0] ? unwrap(test.args[0]) : test;
  if (node.kind === 'subscript' && node.bracket === '{') {
    const hash = symbolOf(flow, node.base);
    if (hash && holdsWord(flow.peek(hash)?.get(contents)?.keys)) showHarmless(flow, node.index);
  } else if (isCallOf(node, 'grep') && node.indirect?.kind === 'block') {
    const [only, more] = node.indirect.statements;
    const equal = only?.kind === 'statement' && !more ? only.expression : undefined;
    if (equal?.kind !== 'binary' || equal.operator !== 'eq') return;
    const [other, second] = equal.operands.filter((it) => symbolOf(flow, it) !== flow.special.topic);
    if (other && !second && flatten(node.args).every((it) => holdsWord(valueAt(flow, it)))) showHarmless(flow, other);
  }
}
