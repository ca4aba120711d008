import { BUILTINS } from '../../syntax/keywords';
import type { Expression } from '../../syntax/tree';
import { contents } from '../facts/contents';
import { listOf } from '../facts/derive';
import { handleState } from '../facts/handle';
import { input } from '../facts/input';
import { label } from '../facts/label';
import { lineEnd, newlineOf } from '../facts/lineEnd';
import { objectClass } from '../facts/objectClass';
import { referent } from '../facts/reference';
import { untrusted } from '../facts/untrusted';
import { nothing, unknown, Value } from '../facts/value';
import type { PerlSymbol } from '../names/symbols';
import { isSelf } from '../names/units';
import { withField } from './elements';
import { Flow } from './flow';
import { pairsOfInput } from './inputs';
import type { Operand } from './io';
import { joinItems } from './lists';
import { refinePlace, storable, symbolOf } from './places';
import { partOf, withPart } from './referents';
import type { Summary } from './summary';

// What one call of a sub has for each input of its summary.

export interface Actual extends Operand {
  /** Whether `node` is the value itself, and not what it is a field of. */
  isWhole: boolean;
}

function mayBeList({ node, value }: Operand): boolean {
  if (
    value.isList ||
    value.pieces !== undefined ||
    value.text !== undefined ||
    value.get(objectClass) ||
    value.get(handleState) ||
    value.get(input) !== undefined
  )
    return value.isList;
  return node.kind === 'method' || (node.kind === 'call' && BUILTINS.get(node.name) !== 'unary');
}

/** A summary does not say which items of a list it uses, so a newline counts only if all have it. */
function withEndOfAll(list: Value): Value {
  const newline = newlineOf(list);
  return newline && newline.items !== 'all' ? list.with(lineEnd, undefined) : list;
}

export class Actuals {
  /** After a list of unknown length, no argument has a known position. */
  readonly placed: number;
  private readonly known: (Actual | undefined)[] = [];

  /** For a method, the invocant is the first of `given`. */
  constructor(
    private readonly flow: Flow,
    private readonly call: Expression,
    private readonly given: readonly Operand[],
    private readonly summary: Summary,
  ) {
    const list = given.findIndex((it, i) => mayBeList(it) && (i > 0 || call.kind !== 'method' || call.name === ''));
    this.placed = list < 0 ? given.length : list + Number(!given[list]?.value.isList);
  }

  at(number: number): Actual {
    const actual = (this.known[number] ??= this.find(number) ?? { node: this.call, value: unknown(), isWhole: false });
    const symbol = actual.isWhole && actual.value.get(handleState) ? symbolOf(this.flow, actual.node) : undefined;
    const value = (symbol && this.flow.peek(symbol)) ?? this.flow.current(actual.value);
    return value === actual.value ? actual : { ...actual, value };
  }

  /** Whether nothing at all is known of an input, which is cheaper to tell than its value. */
  isBlank(number: number): boolean {
    const path = this.summary.inputs[number]?.path;
    if (path?.kind === 'argument') return !this.given[path.position]?.value.known;
    if (path?.kind !== 'field') return this.given.every(({ value }, i) => i < (path?.position ?? 0) || !value.known);
    if (this.isBlank(path.of)) return !isSelf(this.at(path.of).node);
    const { node, value } = this.at(path.of);
    return (
      !(value.get(contents) ?? value.get(referent) ?? value.get(untrusted)) &&
      !isSelf(node) &&
      value.get(input) === undefined &&
      this.summary.inputs[path.of]?.path.kind !== 'pairs'
    );
  }

  /** Gives an input another value, and so the place that it came from. */
  set(number: number, value: Value): void {
    const { node, isWhole } = this.at(number);
    const path = this.summary.inputs[number]?.path;
    this.known[number] = { node, value, isWhole };
    if (isWhole) refinePlace(this.flow, node, value);
    else if (path?.kind === 'field') this.set(path.of, withPart(this.flow, this.at(path.of).value, path.key, value));
  }

  /** Whether the sub can reach a variable by one reference alone. */
  isOnlyWayTo(target: PerlSymbol): boolean {
    return (
      !this.summary.writes.has(target) && this.given.filter(({ value }) => value.get(referent) === target).length < 2
    );
  }

  /** The arguments that an input is made of. */
  partsOf(number: number): Operand[] {
    const path = this.summary.inputs[number]?.path;
    return path?.kind === 'rest' || path?.kind === 'pairs' ? this.given.slice(path.position, this.placed) : [];
  }

  private find(number: number): Actual | undefined {
    const { flow, given, placed, summary } = this;
    const path = summary.inputs[number]?.path;
    if (!path || path.kind === 'argument')
      return path && path.position < placed ? { ...(given[path.position] as Operand), isWhole: true } : undefined;
    if (path.kind !== 'field') {
      const rest = given.slice(path.position);
      const [only] = rest;
      if (path.kind === 'pairs') return { node: this.call, value: this.hashOf(rest), isWhole: false };
      return only && rest.length === 1
        ? { node: only.node, value: withEndOfAll(only.value), isWhole: true }
        : {
            node: this.call,
            value: withEndOfAll(listOf(rest.map(({ value }) => value).reduce(joinItems, nothing(true)))).set(
              label,
              flow.names.labelsValues ? { text: '@_', words: rest.map(({ value }) => value) } : undefined,
            ),
            isWhole: false,
          };
    }
    const container = this.at(path.of);
    const written = summary.inputs[path.of]?.path.kind === 'pairs' ? this.partsOf(path.of) : [];
    const named =
      placed === given.length
        ? written.findLast((_, i) => i % 2 === 1 && written[i - 1]?.value.text === path.key)
        : undefined;
    if (named) return { ...named, isWhole: true };
    const target = container.value.get(referent);
    const part = partOf(flow, container, path.key, target && this.isOnlyWayTo(target) ? target : undefined);
    return { node: container.node, value: withEndOfAll(part), isWhole: false };
  }

  private hashOf(rest: readonly Operand[]): Value {
    const [only] = rest;
    if (only && rest.length === 1)
      return (
        (only.value.isList ? pairsOfInput(this.flow, only.value) : undefined) ??
        unknown().set(contents, only.value.get(contents))
      );
    let hash = unknown();
    for (let i = 1; this.placed === this.given.length && i < rest.length; i += 2) {
      const [key, { node, value }] = [rest[i - 1]?.value.text, rest[i] as Operand];
      if (key === undefined) return unknown();
      hash = withField(this.flow, hash, key, storable(this.flow, value, node));
    }
    return hash;
  }
}
