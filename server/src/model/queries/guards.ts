// Whether the conditions around two places show that a run which passes the first does not come to the second.
import { assignmentOf, isCallOf, statementOf } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import type { Node, Variable } from '../../syntax/tree';
import { allInside, findInside, unwrap } from '../../syntax/walk';
import type { Model } from '../model';
import type { PerlSymbol } from '../names/symbols';

interface Guard {
  condition: Node;
  isTrue: boolean;
}

const LEAVES = ['return', 'next', 'last', 'die', 'exit'];
/** How many statements before a place are searched for one that leaves. */
const REACH = 30;

function guardOf(condition: Node, isTrue: boolean): Guard {
  const node = condition.kind === 'list' || condition.kind === 'unary' ? unwrap(condition) : condition;
  const isNegated = node.kind === 'unary' && (node.operator === '!' || node.operator === 'not');
  return isNegated ? guardOf(node.operand, !isTrue) : { condition: node, isTrue };
}

function guardsInside(parent: Node, child: Node): Guard[] {
  switch (parent.kind) {
    case 'branch':
      return parent.body === child ? [guardOf(parent.condition, !parent.isNegated)] : [];
    case 'if':
      return parent.branches
        .filter(({ start }) => start < child.start)
        .map((it) => guardOf(it.condition, it.isNegated));
    case 'ternary':
      return parent.condition === child ? [] : [guardOf(parent.condition, parent.whenTrue === child)];
    case 'logical':
      return parent.operands
        .filter(({ start }) => start < child.start)
        .map((it) => guardOf(it, /&|and/.test(parent.operator)));
    case 'block': {
      const index = countWhile(parent.statements, ({ start }) => start < child.start);
      return parent.statements.slice(Math.max(0, index - REACH), index).flatMap((statement) => {
        const exit =
          statement.kind === 'if' || statement.kind === 'statement'
            ? findInside(statement, (it) => isCallOf(it, ...LEAVES))
            : undefined;
        return exit ? guardsOf(exit, statement, false).map((it) => ({ ...it, isTrue: !it.isTrue })) : [];
      });
    }
    default:
      return [];
  }
}

function guardsOf(node: Node, limit: Node | undefined, withExits = true): Guard[] {
  const guards: Guard[] = [];
  for (let child = node; child !== limit && child.parent && child.kind !== 'sub'; child = child.parent) {
    if (withExits || child.parent.kind !== 'block') guards.push(...guardsInside(child.parent, child));
  }
  return guards;
}

/** It errs towards yes: any test of a variable that the first place depends on, or sets, may be what keeps them apart. */
export function isOnAnotherPath(model: Model, first: Node, second: Node): boolean {
  const symbolsIn = (code: Node): PerlSymbol[] =>
    allInside(code, ({ kind }) => kind === 'variable').map((it) => model.names.symbols.of(it as Variable));
  const before = guardsOf(first, undefined, false);
  const tested = new Set(before.flatMap(({ condition }) => symbolsIn(condition)));
  const own = statementOf(first);
  const isBranch = own.parent.parent?.kind === 'branch' || own.parent.parent?.kind === 'if';
  for (const statement of isBranch ? own.parent.statements : []) {
    if (statement !== own && statement.kind === 'statement' && statement.expression.kind === 'assignment')
      for (const symbol of symbolsIn(statement.expression.target)) tested.add(symbol);
  }
  const assignment = assignmentOf(first);
  // That the line itself is true, or defined, keeps no line out.
  for (const holder of assignment ? symbolsIn(assignment.target) : []) tested.delete(holder);
  const textOf = ({ condition, isTrue }: Guard): string => `${String(isTrue)} ${model.source(condition)}`;
  const known = new Set(before.map(textOf));
  const calls = new Set(before.map(({ condition }) => model.source(condition)));
  return guardsOf(second, undefined).some(
    (guard) =>
      !known.has(textOf(guard)) &&
      (calls.has(model.source(guard.condition)) || symbolsIn(guard.condition).some((it) => tested.has(it))),
  );
}
