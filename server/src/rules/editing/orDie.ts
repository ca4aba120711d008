import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { isInCleanup } from '../../model/queries/cleanup';
import { mayBeMissing } from '../../model/queries/existence';
import { putsAside, whyMayFail } from '../../model/queries/tolerance';
import { rowByName } from '../../reference/functions';
import { assignmentOf, isCallOf } from '../../syntax/position';
import type { Binary, Call, Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import type { Repair } from '../rule';
import { insert, replace, replaceByWord, wrap } from './edits';
import { failingAt } from './failing';
import { changing, fixOf, manually, NO_FIT } from './repairs';

/** Whether ` or ...` can follow an expression and test just that. */
export function takesOr(node: Node): boolean {
  const whole = outermost(node);
  const { parent } = whole;
  if (parent?.kind === 'statement') return true;
  const isOr = parent?.kind === 'logical' && (parent.operator === 'or' || parent.operator === '||');
  return isOr && parent.operands.at(-1) === whole && takesOr(parent);
}

export interface Check {
  message: string;
  /** Tests that hold after a failure that is no fault. */
  allowed?: string[];
  /** A test that makes the call needless. */
  unless?: string;
  /** For a call whose good results include zero. */
  onlyIfUndefined?: boolean;
  onlyWarns?: boolean;
}

/** Makes a call complain when it fails. Where it may fail in a good run, only the author can choose that. */
export function addCheck(model: Model, call: IoCall, { message, allowed = [], ...how }: Check): Repair {
  const { node } = call;
  const onlyWarns = how.onlyWarns === true || isInCleanup(model, call);
  const { code, word, imports, prefersPipes, doubt } = failingAt(model, node, call.name, message, onlyWarns);
  const tested = assignmentOf(node) ?? node;
  const isEnclosed = how.onlyIfUndefined === true || (tested === node && node.kind === 'call' && node.hasParens);
  const operator = prefersPipes && isEnclosed ? '||' : 'or';
  const check = [...allowed, code].map((it) => ` ${operator} ${it}`).join('');
  const [before, after] = how.onlyIfUndefined
    ? ['defined(', `)${check}`]
    : [how.unless ? `${how.unless} ${operator} ` : '', check];
  const atEnd = before ? wrap(tested, before, after) : [insert(outermost(tested).end, after)];
  const fix = fixOf(
    `Add "${operator} ${word}"`,
    imports,
    takesOr(tested) ? atEnd : wrap(tested, `(${before}`, `${after})`),
  );
  const change =
    word === 'return'
      ? 'returns on failure'
      : !rowByName(word)?.stops && (rowByName(word) ?? /warn/.test(word))
        ? 'warns on failure'
        : undefined;
  return manually(change ? changing(change, fix) : fix, whyMayFail(model, call) ?? doubt);
}

/** The advice that ends a message about an unchecked call. */
export function checkAdvice(model: Model, call: IoCall): string {
  return `Check it with "or ${isInCleanup(model, call) ? 'warn' : 'die'}".`;
}

/** The tests that tell a failure which leaves things as the call wanted them, or as they were bound to be. */
export function allowedFailures(model: Model, call: IoCall): string[] {
  switch (call.row.does) {
    case 'delete':
      return mayBeMissing(model, call) ? ['$!{ENOENT}'] : [];
    case 'makeDirectory':
      return call.paths[0]?.file.isAbsent ? [] : ['$!{EEXIST}'];
    case 'link':
      return ['$!{EEXIST}'];
    case 'copy':
    case 'move':
      return putsAside(model, call) ? ['$!{ENOENT}'] : [];
    default:
      return [];
  }
}

/** Makes the `||` in the last argument of a call check the call. */
export function useOr(model: Model, call: Call, or: Binary, allowed: string[]): Repair {
  const guardedEnd = or.operands.at(-2)?.end ?? or.operatorStart;
  const after = or.operatorStart + 2;
  const edits = [
    replaceByWord(
      model,
      { start: or.operatorStart, end: after },
      ['or', ...allowed.map((test) => `${test} or`)].join(' '),
    ),
  ];
  if (call.hasParens) {
    const closing = { start: or.end, end: call.end };
    if (!/^\s*\)$/.test(model.source(closing))) return NO_FIT;
    edits.push(insert(guardedEnd, ')'), replace(closing, ''));
  }
  const tested = assignmentOf(call) ?? call;
  if (takesOr(tested)) return fixOf('Check the call with "or"', edits);
  // A parenthesis straight after the name of a function would become its argument list.
  const { parent } = outermost(tested);
  if (parent?.kind === 'call' && !isCallOf(parent, 'return')) return NO_FIT;
  return fixOf('Check the call with "or"', edits, wrap(tested, '(', ')'));
}
