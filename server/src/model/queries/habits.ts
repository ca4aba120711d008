import { addTo, memoize } from '../../common/collections';
import { rowByName } from '../../reference/functions';
import { soundsLike } from '../../reference/guesses';
import { BUILTINS } from '../../syntax/keywords';
import { closestInSub, isCallOf, isComplaint, isFatal, subAround } from '../../syntax/position';
import { countWhile } from '../../syntax/sorted';
import { templateOf, textsIn, variablesIn } from '../../syntax/template';
import type { Call, Expression, MethodCall, Node, Sub, Variable } from '../../syntax/tree';
import { contains, literalText, unwrap } from '../../syntax/walk';
import type { IoCall } from '../facts/ioCall';
import { Model } from '../model';
import { withCallees } from '../names/implicitCalls';
import { stops } from './exits';
import { mentionsErrno } from './failure';
import { namedSubAround } from './search';
import { unseenCode } from './unseenCode';

// What a file does when a file operation fails, so that a new check can do the same.

/** One check that the file has. */
export interface Habit {
  checked: IoCall;
  handler: Call | MethodCall;
  effect: 'stops' | 'returns' | 'warns';
  /** The arguments of the handler that make its message. Nothing for a `return` of a constant. */
  message: Expression[] | undefined;
  /** Whether the rest of the handler can be written again for another file. */
  canRepeat: boolean;
}

const isConstant = (node: Expression): boolean => {
  const it = unwrap(node);
  if (it.kind === 'unary') return isConstant(it.operand);
  return (
    it.kind === 'number' ||
    it.kind === 'word' ||
    (isCallOf(it, 'undef') && it.args.length === 0) ||
    (it.kind === 'list' && it.items.length === 0) ||
    literalText(it) === ''
  );
};

const isSentence = (model: Model, node: Expression): boolean =>
  textsIn(templateOf(node)).some((text) => /\w\s|\s\w/.test(text)) || mentionsErrno(model, node);

/** A sub of the file shows whether it can end the run. Of any other there is only the name. */
function effectOf(model: Model, handler: Call | MethodCall): Habit['effect'] | undefined {
  const { name } = handler;
  if (handler.kind === 'method') return soundsLike(name, 'stopping') ? 'stops' : undefined;
  if (isFatal(handler)) return 'stops';
  if (rowByName(name)?.does === 'complain') return 'warns';
  if (BUILTINS.has(name)) return undefined;
  const body = model.names.subCalledBy(handler)?.sub?.body;
  if (body && (stops(model).isInside(body) || !unseenCode(model).any.isInside(body)))
    return stops(model).isInside(body) ? 'stops' : 'warns';
  return soundsLike(name, 'stopping') || soundsLike(name, 'failing') ? 'stops' : undefined;
}

function onlyCallIn(code: Node | undefined): Call | MethodCall | undefined {
  if (code?.kind === 'block') return code.statements.length === 1 ? onlyCallIn(code.statements[0]) : undefined;
  if (code?.kind === 'statement') return onlyCallIn(code.expression);
  return code?.kind === 'call' || code?.kind === 'method' ? code : undefined;
}

function messageOf(model: Model, call: Call | MethodCall): Expression[] | undefined {
  if (isComplaint(call)) return call.args;
  const [only, other] = (call as Call | MethodCall).args.filter((it) => !isConstant(it));
  return only && !other && isSentence(model, only) ? [only] : undefined;
}

function habitAt(model: Model, checked: IoCall): Habit | undefined {
  const handler = onlyCallIn(model.outcomeOf(checked).onFailure);
  if (!handler || model.source(handler).includes('<<')) return undefined;
  if (handler.kind === 'call' && handler.name === 'return') {
    const given = handler.args.length === 1 && handler.args[0] ? onlyCallIn(unwrap(handler.args[0])) : undefined;
    const message = given && messageOf(model, given);
    const canRepeat = message !== undefined || handler.args.every(isConstant);
    return canRepeat ? { checked, handler, effect: 'returns', message, canRepeat } : undefined;
  }
  const effect = effectOf(model, handler);
  const message = messageOf(model, handler);
  // `or usage()` is about the arguments of the script, and no way to report any failure.
  const reports = message !== undefined || (handler.args.length > 0 && effect === 'stops');
  return effect && reports ? { checked, handler, effect, message, canRepeat: message !== undefined } : undefined;
}

const habitsOf = memoize((model: Model) => {
  const all = model.calls.flatMap((call) =>
    (call.opening ?? call.row.fails === 'errno') ? (habitAt(model, call) ?? []) : [],
  );
  const bySub = new Map<Sub | undefined, Habit[]>();
  const byName = new Map<string, Habit[]>();
  for (const habit of all.sort((a, b) => a.handler.start - b.handler.start)) {
    addTo(bySub, habit.checked.sub, habit);
    if (habit.effect === 'stops') addTo(byName, habit.handler.name, habit);
  }
  return { bySub, commonestFirst: [...byName.values()].sort((a, b) => b.length - a.length).slice(0, NEAR) };
});

const NEAR = 8;

function nearest(habits: Habit[], { start }: Node): Habit[] {
  const index = countWhile(habits, ({ handler }) => handler.start < start);
  const distance = ({ handler }: Habit): number => Math.abs(handler.start - start);
  return habits.slice(Math.max(index - NEAR, 0), index + NEAR).sort((a, b) => distance(a) - distance(b));
}

const calleesOf = memoize(({ names }: Model) =>
  memoize((sub: Sub): Set<Sub | undefined> => withCallees(names, new Set([sub]))),
);

/** Whether a sub that reports failures runs the code at a node, which then must not call it. */
export function isRunBy(model: Model, name: string, at: Node): boolean {
  const sub = model.names.subs.get(model.names.qualify(name, at.start))?.sub;
  return sub !== undefined && calleesOf(model)(sub).has(namedSubAround(at));
}

/** Whether the names in a handler mean the same at another place. */
function holdsAt(model: Model, { handler, message = [] }: Habit, at: Node): boolean {
  const { names } = model;
  const variables = variablesIn(handler).filter((it) => !message.some((part) => contains(part, it)));
  const isSame = (it: Variable): boolean => {
    const symbol = names.visible(names.symbols.of(it).name, at.start);
    return symbol === names.symbols.of(it) || (symbol !== undefined && it.name === 'self');
  };
  const isInPackage = names.regionAt(at.start).packageName === names.regionAt(handler.start).packageName;
  return variables.every(isSame) && (isInPackage || handler.name === 'die') && !isRunBy(model, handler.name, at);
}

/** The check to follow for a call of some name: the nearest in its sub, or else the commonest in the file. */
export function habitFor(model: Model, at: Node, name: string): Habit | undefined {
  const { bySub, commonestFirst } = habitsOf(model);
  const isInEval = (node: Node): Node | undefined => closestInSub(node, ({ kind }) => kind === 'eval');
  const suits = ({ effect, checked, handler }: Habit): boolean =>
    effect === 'stops' || (effect === 'warns' ? checked.name === name : isInEval(handler) === isInEval(at));
  const candidates = [
    nearest(bySub.get(subAround(at)) ?? [], at).filter(suits),
    ...commonestFirst.map((some) => nearest(some, at)),
  ];
  return candidates.flat().find((habit) => holdsAt(model, habit, at));
}
