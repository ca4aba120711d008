import type { IoCall } from '../../model/ioCall';
import type { Model } from '../../model/model';
import { writtenPath } from '../../model/openings';
import { assignmentOf } from '../../model/surroundings';
import { expressionsIn, templateOf, variablesIn, type Template } from '../../model/template';
import type { Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import type { Edit } from '../rule';
import { insert, wrap } from './edits';
import { canInterpolate, ERRNO, quote, type Code } from './strings';

/** Whether ` or ...` can follow an expression and test just that. */
export function takesOr(node: Node): boolean {
  const whole = outermost(node);
  const { parent } = whole;
  if (parent?.kind === 'statement') return true;
  const isOr = parent?.kind === 'logical' && (parent.operator === 'or' || parent.operator === '||');
  return isOr && parent.operands.at(-1) === whole && takesOr(parent);
}

/** Makes a call die with a message when it gives false, or `undef` if zero is a good result. */
export function orDie(model: Model, { node }: IoCall, message: string, onlyIfUndefined = false): Edit[] {
  const tested = assignmentOf(node) ?? node;
  const check = ` or ${dieWord(model, node)} ${message}`;
  const [before, after] = onlyIfUndefined ? ['defined(', `)${check}`] : ['', check];
  if (!takesOr(tested)) return wrap(tested, `(${before}`, `${after})`);
  return before ? wrap(tested, before, after) : [insert(outermost(tested).end, after)];
}

export function dieWord(model: Model, at: Node): string {
  return model.names.moduleOf('croak', at.start) === 'Carp' ? 'croak' : 'die';
}

/** Whether a template can be written again at another place, and mean the same. */
export function canRepeat(model: Model, template: Template, from: Node, at: Node): boolean {
  if (!expressionsIn(template).every((node) => canInterpolate(model, node))) return false;
  if (from === at) return true;
  return expressionsIn(template)
    .flatMap(variablesIn)
    .every((variable) => {
      const symbol = model.names.symbols.of(variable);
      return /^[a-z]/i.test(variable.name) && model.names.visible(symbol.name, at.start) === symbol;
    });
}

/** The path of a call in quotes, for a message at a node; or a plain word if it cannot be repeated there. */
export function namePath(model: Model, call: IoCall | undefined, at: Node, otherwise: string): Template {
  const path = call && writtenPath(call);
  return path?.length && call && canRepeat(model, path, call.node, at) ? ["'", ...path, "'"] : [otherwise];
}

/** The second path of `rename` and its like. */
export function nameTarget(model: Model, call: IoCall): Template {
  const target = call.args[1] && templateOf(call.args[1].node);
  return target && canRepeat(model, target, call.node, call.node) ? [" to '", ...target, "'"] : [];
}

/** `"Cannot ...: $!"`. */
export function cannot(model: Model, action: Template, reason: (string | Code)[] = [ERRNO]): string {
  return quote(model, ['Cannot ', ...action, ': ', ...reason]) ?? '$!';
}
