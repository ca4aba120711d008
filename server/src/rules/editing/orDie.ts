import type { Model } from '../../model/model';
import type { IoCall } from '../../model/queries/calls';
import { isInCleanup, isKnownToExist, mayFailByDesign, putsAside } from '../../model/queries/tolerance';
import { assignmentOf } from '../../syntax/surroundings';
import type { Node } from '../../syntax/tree';
import { outermost } from '../../syntax/walk';
import type { Fix } from '../rule';
import { insert, wrap } from './edits';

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
  /** For a call whose good results include zero. */
  onlyIfUndefined?: boolean;
  onlyWarns?: boolean;
}

/** Makes a call complain when it fails. Where it may fail in a good run, only the author can choose that. */
export function addCheck(model: Model, call: IoCall, { message, allowed = [], ...how }: Check): Fix {
  const { node } = call;
  const word = how.onlyWarns === true || isInCleanup(model, call) ? 'warn' : dieWord(model, node);
  const tested = assignmentOf(node) ?? node;
  const check = [...allowed, `${word} ${message}`].map((it) => ` or ${it}`).join('');
  const [before, after] = how.onlyIfUndefined ? ['defined(', `)${check}`] : ['', check];
  const atEnd = before ? wrap(tested, before, after) : [insert(outermost(tested).end, after)];
  return {
    title: `Add "or ${word}"`,
    edits: takesOr(tested) ? atEnd : wrap(tested, `(${before}`, `${after})`),
    isManual: mayFailByDesign(model, call),
    change: word === 'warn' ? 'warns on failure' : undefined,
  };
}

/** The advice that ends a message about an unchecked call. */
export function checkAdvice(model: Model, call: IoCall): string {
  return `Check it with "or ${isInCleanup(model, call) ? 'warn' : 'die'}".`;
}

/** The tests that tell a failure which leaves things as the call wanted them, or as they were bound to be. */
export function allowedFailures(model: Model, call: IoCall): string[] {
  switch (call.name.replace(/.*:/, '')) {
    case 'unlink':
      return isKnownToExist(model, call) ? [] : ['$!{ENOENT}'];
    case 'rmdir':
      return ['$!{ENOENT}', '$!{ENOTEMPTY}'];
    case 'mkdir':
      return call.paths[0]?.file.isAbsent ? [] : ['$!{EEXIST}'];
    case 'link':
    case 'symlink':
      return ['$!{EEXIST}'];
    case 'rename':
    case 'copy':
    case 'cp':
    case 'move':
    case 'mv':
      return putsAside(model, call) ? ['$!{ENOENT}'] : [];
    default:
      return [];
  }
}

export function dieWord(model: Model, at: Node): string {
  return model.names.moduleOf('croak', at.start) === 'Carp' ? 'croak' : 'die';
}
