import type { Point } from '../../syntax/flowGraph';
import { assignmentOf, statementOf } from '../../syntax/position';
import { isSameCode } from '../../syntax/shape';
import { variablesIn } from '../../syntax/template';
import type { Node } from '../../syntax/tree';
import { contains } from '../../syntax/walk';
import { Model } from '../model';
import type { PerlSymbol } from '../names/symbols';
import { guardsOf } from './order';

// Whether the conditions on the way to two places show that a run which passes the first does not come to the second.

/** It errs towards yes: any test of a variable that the first place depends on, or sets, may be what keeps them apart. */
export function isOnAnotherPath(model: Model, first: Node, second: Node): boolean {
  const symbolsIn = (code: Node): PerlSymbol[] => variablesIn(code).map((it) => model.names.symbols.of(it));
  const [before, after] = [guardsOf(model, first), guardsOf(model, second)];
  const own = statementOf(first);
  // An earlier test that leaves says nothing of why this place is reached.
  const conditions = before.flatMap(({ node }) => (node && contains(statementOf(node), first) ? node : []));
  const tested = new Set(conditions.flatMap(symbolsIn));
  const isBranch = own.parent.parent?.kind === 'branch' || own.parent.parent?.kind === 'if';
  for (const statement of isBranch ? own.parent.statements : []) {
    if (statement !== own && statement.kind === 'statement' && statement.expression.kind === 'assignment')
      for (const symbol of symbolsIn(statement.expression.target)) tested.add(symbol);
  }
  const assignment = assignmentOf(first);
  // That the line itself is true, or defined, keeps no line out.
  for (const holder of assignment ? symbolsIn(assignment.target) : []) tested.delete(holder);
  const isKnown = ({ kind, node }: Point): boolean =>
    before.some((it) => it.kind === kind && isSameCode(it.node, node));
  return after.some(
    (guard) =>
      !isKnown(guard) &&
      (conditions.some((it) => isSameCode(it, guard.node)) ||
        symbolsIn(guard.node as Node).some((it) => tested.has(it))),
  );
}
