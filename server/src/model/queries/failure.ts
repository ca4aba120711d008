import { soundsLike } from '../../reference/guesses';
import { BUILTINS } from '../../syntax/keywords';
import {
  assignmentOf,
  isCallOf,
  isComplaint,
  isFatal,
  isWholeStatement,
  neighbour,
  statementOf,
} from '../../syntax/position';
import { templateOf, textsIn } from '../../syntax/template';
import type { Binary, Call, Expression, Node, Span } from '../../syntax/tree';
import { findInside, outermost } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import type { Model } from '../model';
import { calleeOf, isDroppedByCallers } from './callers';
import { stopOf } from './order';
import { complaintIn, outcomeOf } from './outcome';

// How a program deals with the failure of a call, or tries to.

export function findVariable(model: Model, code: Node, ...names: string[]): Node | undefined {
  return findInside(code, (node) => node.kind === 'variable' && names.includes(model.names.symbols.of(node).name));
}

export function mentionsErrno(model: Model, code: Node): boolean {
  return findVariable(model, code, '$!', '$^E', '%!', '%ERRNO', '%OS_ERROR') !== undefined;
}

/** The `die` or `warn` that runs when a call fails. */
export function complaintAbout(model: Model, call: IoCall): Call | undefined {
  return complaintIn(model.outcomeOf(call).onFailure);
}

/** The same for a `system`, whose failure is a true result. */
export function complaintAboutStatus(model: Model, { node }: IoCall): Call | undefined {
  const { parent } = outermost(node);
  const isCompared =
    parent?.kind === 'binary' &&
    /^[=!]=$/.test(parent.operator) &&
    parent.operands.some((it) => it.kind === 'number' && it.value === 0);
  const outcome = isCompared
    ? outcomeOf(model.names, parent, parent.operator === '!=')
    : outcomeOf(model.names, node, true);
  return complaintIn(outcome.onFailure);
}

/** A method may be overridden, and so is only likely to. */
function neverReturns(model: Model, call: Node): boolean {
  if (call.kind !== 'method') return stopOf(model, call) !== undefined;
  const body = calleeOf(model, call)?.body;
  return (
    (isFatal(complaintIn(body?.statements.at(-1))) && !findInside(body as Node, (it) => isCallOf(it, 'return'))) ||
    soundsLike(call.name, 'stopping')
  );
}

/** The `||` in the last argument of a call that was meant to check the call itself. */
export function misplacedOr(model: Model, call: IoCall): Binary | undefined {
  const { node } = call;
  if (node.kind !== 'call' || (BUILTINS.get(node.name) === 'unary' && !node.hasParens)) return undefined;
  let last = node.args.at(-1);
  while (last?.kind === 'ternary') last = last.whenFalse;
  if (last?.kind !== 'logical' || (last.operator !== '||' && last.operator !== '//')) return undefined;
  const [guarded, handler] = last.operands.slice(-2) as [Expression, Expression];
  const isAlwaysTrue = guarded.kind === 'number' || textsIn(templateOf(guarded)).length > 0;
  const isAction = handler.kind === 'call' || handler.kind === 'do' || handler.kind === 'method';
  const blamesTheCall = isAction && mentionsErrno(model, handler);
  const leaves =
    isComplaint(handler) ||
    neverReturns(model, handler) ||
    isCallOf(handler, 'exit', 'return', 'next', 'last', 'goto', 'print');
  if (model.outcomeOf(call).fate === 'tested') return undefined;
  // `print $name || die "no name"` may well mean what it says.
  const mayGuardArgument =
    node.hasParens || (call.access === 'write' && !(call.handle && isComplaint(handler))) || last.operator === '//';
  const isMisplaced = blamesTheCall || (isAlwaysTrue ? isAction || leaves : leaves && !mayGuardArgument);
  return isMisplaced ? last : undefined;
}

/** The statement that starts with `or` and was meant to check this call. */
export function detachedOrAfter(model: Model, { node }: IoCall): Span | undefined {
  if (model.names.detachedOrs.length === 0 || !isWholeStatement(assignmentOf(node) ?? node)) return undefined;
  const next = neighbour(statementOf(node), 1);
  return next?.kind === 'detachedOr' ? next : undefined;
}

/** Whether nothing looks at the result of a call, and nothing tries to. */
export function isUnchecked(model: Model, call: IoCall): boolean {
  const { fate, onFailure } = model.outcomeOf(call);
  const doesNothing =
    onFailure?.kind === 'string' &&
    outcomeOf(model.names, onFailure).fate === 'dropped' &&
    !findInside(onFailure, (it) => it.kind === 'block');
  if (fate !== 'dropped' && fate !== 'unread' && !doesNothing && !(!call.opening && isDroppedByCallers(model, call)))
    return false;
  return !model.diesByItself(call) && !misplacedOr(model, call) && !detachedOrAfter(model, call);
}
