import type {
  Block,
  Call,
  Declaration,
  Expression,
  List,
  Quoted,
  Sigil,
  Statement,
  Text,
  Variable,
  Word,
} from './tree';

// Nodes that are made in several places are made here, so that each kind has one shape in memory.

export function variable(start: number, end: number, sigil: Sigil, name: string): Variable {
  return { kind: 'variable', start, end, parent: undefined, sigil, name, slot: -1 };
}

export function word(start: number, name: string): Word {
  return { kind: 'word', start, end: start + name.length, parent: undefined, name, slot: -1 };
}

export function text(start: number, end: number, value: string): Text {
  return { kind: 'text', start, end, parent: undefined, value };
}

export function bareString(start: number, value: string): Quoted {
  const end = start + value.length;
  const part = text(start, end, value);
  return {
    kind: 'string',
    start,
    end,
    parent: undefined,
    form: 'bare',
    interpolates: false,
    body: part,
    parts: [part],
  };
}

export function list(kind: List['kind'], start: number, end: number, items: Expression[], isEnclosed = true): List {
  return { kind, start, end, parent: undefined, items, isEnclosed };
}

export function block(start: number, end: number, statements: Statement[]): Block {
  return { kind: 'block', start, end, parent: undefined, statements };
}

export function declaration(start: number, keyword: Declaration['keyword'], target: Expression): Declaration {
  return { kind: 'declaration', start, end: target.end, parent: undefined, keyword, target };
}

export function assignment(operator: string, target: Expression, value: Expression): Expression {
  return { kind: 'assignment', start: target.start, end: value.end, parent: undefined, operator, target, value };
}

export function unary(start: number, end: number, operator: string, operand: Expression): Expression {
  return { kind: 'unary', start, end, parent: undefined, operator, operand };
}

export function dereference(start: number, end: number, sigil: Sigil, target: Expression | Block): Expression {
  return { kind: 'dereference', start, end, parent: undefined, sigil, target };
}

/** A call with no arguments yet. */
export function call(start: number, nameEnd: number, name: string, prefix: Call['prefix'] = ''): Call {
  return {
    kind: 'call',
    start,
    end: nameEnd,
    parent: undefined,
    name,
    prefix,
    nameEnd,
    indirect: undefined,
    args: [],
    hasParens: false,
  };
}

/** An array that grew by `push` has room for many more items, which a whole tree of them would waste. */
export function compact<Item>(items: Item[]): Item[] {
  return items.slice();
}
